//! Products of polynomial matrices of residues: evaluate, multiply at each point, interpolate.

use std::ops::Range;

use ndarray::{ArrayView2, ArrayViewMut2, s};

use crate::arith::crt::explicit::Crt;
use crate::arith::crt::primes;
use crate::arith::lanes::slices;
use crate::arith::lanes::table::{Table, grid_mut};
use crate::arith::lanes::vector::{Lanes, Word, with_lanes};
use crate::arith::linear::pointwise;
use crate::arith::transform::geometric::Geometric;
use crate::arith::transform::ntt::{Ntt, has_roots};
use crate::arith::transform::points::Points;
use crate::arith::{Modulus, Shape, Side};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Transform {
    /// Roots of unity: the modulus's own if it has them, and otherwise those of [several primes](lifting_primes).
    Ntt,
    /// Products by Vandermonde matrices, in a prime field with enough points, on cosets of this `order`.
    Vandermonde { order: usize },
}

/// The points that a transform needs for these `degrees` of a product of two polynomials of these lengths.
///
/// A full transform computes the product modulo `x^size − 1`, which is enough when the coefficients
/// that wrap around land below the wanted ones.
pub(crate) fn transform_points(left: usize, right: usize, degrees: &Range<usize>) -> usize {
    let whole = left + right - 1;
    whole.min(degrees.end.max(whole - degrees.start).max(left).max(right).next_power_of_two())
}

/// The primes that recover a sum of `terms` products of residues, or none if the modulus has the roots itself.
pub(crate) fn lifting_primes(modulus: Modulus, terms: usize, points: usize) -> Vec<u64> {
    if has_roots(modulus, points) && modulus.is_prime() {
        return Vec::new();
    }
    let bits = (terms as f64).log2() + 2.0 * (modulus.largest().max(1) as f64).log2();
    primes::enough_primes(primes::transform_primes(points), bits)
}

/// One operand, transformed once, ready to multiply any number of others. No dimension is zero.
pub(crate) struct Convolution {
    modulus: Modulus,
    shape: Shape,
    side: Side,
    count: usize,
    first: usize,
    channels: Vec<Channel>,
    crt: Option<Crt>,
}

/// The fixed operand's values modulo one prime.
struct Channel {
    prime: Modulus,
    points: Points,
    fixed: Table,
    /// Whether the operands are residues of a larger modulus.
    reduce: bool,
}

/// Memory that one [`Convolution`] reuses from product to product.
#[derive(Default)]
pub(crate) struct Workspace {
    values: Option<Table>,
    images: Vec<Vec<u32>>,
}

impl Convolution {
    /// Prepares `fixed`, which stands on `side`, for these `degrees` of its products by operands of
    /// up to `length` coefficients. Through other primes, it takes at most 2^[`primes::MAX_LOG_POINTS`] points.
    pub fn new(
        modulus: Modulus,
        transform: Transform,
        shape: Shape,
        fixed: ArrayView2<u64>,
        side: Side,
        length: usize,
        degrees: Range<usize>,
    ) -> Self {
        let (count, primes) = match transform {
            Transform::Vandermonde { order } => ((fixed.nrows() + length - 1).next_multiple_of(order), Vec::new()),
            Transform::Ntt => {
                let count = transform_points(fixed.nrows(), length, &degrees);
                (count, lifting_primes(modulus, shape.inner * length.min(fixed.nrows()), count))
            }
        };
        let channel = |prime: Modulus| {
            let points = match transform {
                Transform::Ntt => Points::Roots(Ntt::new(prime, count)),
                Transform::Vandermonde { order } => Points::Cosets(Geometric::new(prime, count, order)),
            };
            let (mut table, reduce) = (Table::new(prime, count, fixed.ncols()), modulus.get() > prime.get());
            with_lanes!(prime, |lanes| points.evaluate(lanes, 0, fixed, reduce, table.view_mut()));
            Channel { prime, points, fixed: table, reduce }
        };
        let (channels, crt) = match primes.as_slice() {
            [] => (vec![channel(modulus)], None),
            _ => (
                primes.iter().map(|&p| channel(modulus.sibling(p))).collect(),
                (primes.len() > 1).then(|| Crt::new(modulus, &primes)),
            ),
        };
        Self { modulus, shape, side, count, first: degrees.start, channels, crt }
    }

    /// Fills `product` with the coefficients from the first wanted degree on.
    pub fn apply(&self, other: ArrayView2<u64>, product: &mut [u64], workspace: &mut Workspace) {
        let Some(crt) = &self.crt else {
            self.apply_modulo(&self.channels[0], other, product, &mut workspace.values);
            if self.channels[0].prime.get() != self.modulus.get() {
                slices::reduce(self.modulus, product);
            }
            return;
        };
        workspace.images.resize_with(self.channels.len(), Vec::new);
        for (channel, image) in self.channels.iter().zip(&mut workspace.images) {
            if image.len() != product.len() {
                *image = crate::memory::zeroed(product.len());
            }
            self.apply_modulo(channel, other, image, &mut workspace.values);
        }
        crt.to_residues(&workspace.images, self.modulus, product);
    }

    fn apply_modulo<T: Word>(
        &self,
        channel: &Channel,
        other: ArrayView2<u64>,
        product: &mut [T],
        values: &mut Option<Table>,
    ) {
        let entries = self.shape.product();
        let product = grid_mut(product, product.len() / entries, entries);
        with_lanes!(channel.prime, |lanes| self.apply_on(lanes, channel, other, product, values));
    }

    fn apply_on<F: Lanes, T: Word>(
        &self,
        lanes: F,
        channel: &Channel,
        other: ArrayView2<u64>,
        product: ArrayViewMut2<T>,
        values: &mut Option<Table>,
    ) {
        let fixed = channel.fixed.view::<F::Word>();
        if let (Points::Roots(ntt), 1, Some(polynomial)) = (&channel.points, fixed.ncols(), fixed.as_slice()) {
            return ntt.convolve(lanes, polynomial, other, channel.reduce, self.first, product);
        }
        let columns = other.ncols().max(product.ncols());
        let mut values =
            values.get_or_insert_with(|| Table::new(channel.prime, self.count, columns)).view_mut::<F::Word>();
        channel.points.evaluate(lanes, 0, other, channel.reduce, values.slice_mut(s![.., ..other.ncols()]));
        pointwise::multiply(lanes, self.shape, fixed, self.side, values.view_mut());
        let products = values.slice(s![.., ..product.ncols()]);
        channel.points.interpolate(lanes, Some(products), lanes.radix(), self.first, product);
    }
}
