//! The steps of the paper, as a counting ring tells them apart.

use crate::options::named_enum;

named_enum! {
    /// A step of the paper's Det, or the part of Adjoint that undoes it, in the order in which they run.
    "step" enum Step {
        /// All that is no step of the paper: building `Z(z)`, preconditioning, and every other algorithm.
        Other = "other",
        /// Step 1: the vectors `v_i = A^i·v`.
        BabySteps = "baby-steps",
        /// Step 2: the power `B = A^r`.
        Power = "power",
        /// Step 3: the vectors `u_j = u·B^j`.
        GiantSteps = "giant-steps",
        /// Step 4: the sequence `h_(i+jr) = u_j·v_i`.
        Sequence = "sequence",
        /// Step 5: the minimum polynomial `f` of the sequence.
        Generator = "generator",
        /// The derivatives by the terms of the sequence.
        UndoGenerator = "undo-generator",
        /// The derivatives by the `u_j` and the `v_i`.
        UndoSequence = "undo-sequence",
        /// The derivative by `B`.
        UndoGiantSteps = "undo-giant-steps",
        /// The derivative by `A`, through `B`.
        UndoPower = "undo-power",
        /// The derivative by `A`, through the `v_i`.
        UndoBabySteps = "undo-baby-steps",
    }
}
