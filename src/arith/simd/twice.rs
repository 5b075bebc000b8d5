//! Two registers as one. Their instructions alternate, so a long chain on one hides the latency of the other.

use super::Simd;

#[derive(Clone, Copy)]
pub(crate) struct Twice<S>(pub S);

/// Writes each method as that of `S`, on the first register of each operand and then on the second.
macro_rules! on_both {
    ($($name:ident($($operand:ident),* $(; $scalar:ident: $type:ty)?);)*) => {$(
        #[inline(always)]
        fn $name(self, $($operand: Self::Register,)* $($scalar: $type)?) -> Self::Register {
            [self.0.$name($($operand[0],)* $($scalar)?), self.0.$name($($operand[1],)* $($scalar)?)]
        }
    )*};
}

impl<S: Simd> Simd for Twice<S> {
    type Register = [S::Register; 2];
    const MANY_REGISTERS: bool = false;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.run(work)
    }

    on_both! {
        splat32(; x: u32);
        add32(a, b);
        sub32(a, b);
        mul32(a, b);
        min32(a, b);
        splat64(; x: u64);
        add64(a, b);
        sub64(a, b);
        mul64(a; c: u64);
        and(a, b);
        shl64(a; bits: u32);
        shr64(a; bits: u32);
        add64_if_less(x, y, a, b);
        mul_halves(a, b);
        high_half(a);
        merge_high(first, second);
    }

    #[inline(always)]
    fn widening_products(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2] {
        let [x, y] = [self.0.widening_products(a[0], b[0]), self.0.widening_products(a[1], b[1])];
        [[x[0], y[0]], [x[1], y[1]]]
    }

    #[inline(always)]
    fn zip32(self, a: Self::Register, b: Self::Register, round: u32) -> [Self::Register; 2] {
        [self.0.zip32(a[0], b[0], round), self.0.zip32(a[1], b[1], round)]
    }

    #[inline(always)]
    fn zip64(self, a: Self::Register, b: Self::Register, round: u32) -> [Self::Register; 2] {
        [self.0.zip64(a[0], b[0], round), self.0.zip64(a[1], b[1], round)]
    }
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
impl<S: super::Floats> super::Floats for Twice<S> {
    on_both! {
        add_floats(a, b);
        sub_floats(a, b);
        mul_add_floats(a, b, c);
        add_if_negative(x, y);
    }
}
