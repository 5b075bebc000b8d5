//! The choice of a method: pure functions of the ring, the shapes and the degrees.
//!
//! Each method has a cost estimate, built from the unit costs in [`crate::tuning`], and the least wins.

use super::counts::{Declarations, operations, unbalanced_karatsuba};
use super::operands::ProductSizes;
use super::schoolbook::{self, Loop};
use super::{fft, ntt, split, vandermonde};
use crate::arith::{Modulus, Shape, cost, lifting_primes, primes, transform_points};
use crate::error::{Result, unsupported};
use crate::options::{Options, ProductMethod};
use crate::ring::{IntegersMod, Ring, field};
use crate::tuning::{self, products};

/// How a product will be computed, as [`PolyMatrix::plan_mul`](crate::PolyMatrix::plan_mul) reports it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProductPlan {
    pub(super) method: ProductMethod,
    pub(super) block_length: usize,
    pub(super) primes: usize,
    /// Over a ring of unknown speed, the unit is one multiplication and addition.
    pub(super) nanoseconds: f64,
}

impl ProductPlan {
    /// The method, which is never [`ProductMethod::Auto`].
    pub fn method(&self) -> ProductMethod {
        self.method
    }

    /// The coefficients in each block, if the method is [`ProductMethod::Split`].
    pub fn block_length(&self) -> Option<usize> {
        (self.method == ProductMethod::Split).then_some(self.block_length)
    }

    /// How many other primes the method runs modulo, before Chinese remaindering. It is 0 if it
    /// runs in the ring itself.
    pub fn primes(&self) -> usize {
        self.primes
    }

    pub(super) fn new(method: ProductMethod, nanoseconds: f64) -> Self {
        Self { method, block_length: 1, primes: 0, nanoseconds }
    }

    fn split(block_length: usize, nanoseconds: f64) -> Self {
        debug_assert!(block_length > 0);
        Self { block_length, ..Self::new(ProductMethod::Split, nanoseconds) }
    }

    /// Whether a ring of words lacks the points for Vandermonde matrices, so that the product goes through `Z`.
    pub(super) fn is_lifted_vandermonde(&self) -> bool {
        self.method == ProductMethod::Vandermonde && self.primes > 0
    }
}

/// What the caller insists on.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub method: ProductMethod,
    block_length: Option<usize>,
    may_split: bool,
    /// Whether Toom and Cook's schemes compete. They cut a long operand themselves.
    may_evaluate: bool,
}

impl Request {
    pub const AUTO: Self =
        Self { method: ProductMethod::Auto, block_length: None, may_split: true, may_evaluate: true };
    /// For the rectangular product within a split one.
    pub const UNSPLIT: Self = Self { may_split: false, may_evaluate: false, ..Self::AUTO };

    pub fn from(options: &Options) -> Self {
        Self { method: options.product, block_length: options.block_length, ..Self::AUTO }
    }

    /// The plan of a product with nothing to multiply.
    pub fn for_nothing(self) -> ProductPlan {
        ProductPlan::new(if self.method == ProductMethod::Auto { ProductMethod::Schoolbook } else { self.method }, 0.0)
    }

    /// The cheapest plan among `methods`, or that of the requested method.
    fn choose(
        self,
        methods: &[ProductMethod],
        plan: impl Fn(ProductMethod) -> Option<ProductPlan>,
    ) -> Result<ProductPlan> {
        let methods = if self.method == ProductMethod::Auto { methods } else { &[self.method] };
        let plans = methods
            .iter()
            .filter(|&&method| self.may_split || method != ProductMethod::Split)
            .filter_map(|&method| plan(method));
        cheapest(plans).ok_or_else(|| {
            unsupported!("the product algorithm `{}` does not apply to this ring at this size", self.method)
        })
    }

    /// The block lengths worth a look: those that fill a transform of a power of two points.
    fn block_lengths(self, sizes: &ProductSizes) -> Vec<usize> {
        let ((short, _), (long, _)) = sizes.short_and_long();
        if let Some(block) = self.block_length {
            return vec![block.min(long)];
        }
        let fewest_points = (2 * short - 1).next_power_of_two();
        let lengths: Vec<usize> = (0..products::SPLIT_BLOCK_LENGTHS)
            .map(|doublings| (fewest_points << doublings) + 1 - short)
            .filter(|&block| block < long)
            .collect();
        if lengths.is_empty() && self.method == ProductMethod::Split { vec![long.div_ceil(2)] } else { lengths }
    }
}

fn cheapest(plans: impl Iterator<Item = ProductPlan>) -> Option<ProductPlan> {
    plans.filter(|plan| plan.nanoseconds.is_finite()).min_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds))
}

pub(super) fn for_words(ring: &IntegersMod, sizes: &ProductSizes, request: Request) -> Result<ProductPlan> {
    use ProductMethod::{Auto, CantorKaltofen, Fft, Karatsuba, Ntt, Schoolbook, Split, ToomCook, Vandermonde};
    let modulus = ring.modulus;
    let schoolbook = schoolbook_on_words(modulus, sizes);
    if request.method == Auto && schoolbook.nanoseconds < products::WORTH_PLANNING_WORDS * tuning::SETUP {
        return Ok(schoolbook);
    }
    request.choose(&[Schoolbook, Karatsuba, Ntt, Split, Vandermonde, Fft], |method| match method {
        Auto | Schoolbook => Some(schoolbook),
        Karatsuba => {
            (request.method == Karatsuba || suits_karatsuba(sizes)).then(|| karatsuba_on_words(modulus, sizes))
        }
        CantorKaltofen | ToomCook => {
            let declared = Declarations::of(ring, sizes.whole());
            Some(ProductPlan::new(method, tuning::SCALAR * operations(method, sizes, declared)))
        }
        Ntt => Some(ntt_on_words(ring, sizes)),
        Split => cheapest(request.block_lengths(sizes).into_iter().map(|block| split_on_words(modulus, sizes, block))),
        Vandermonde if vandermonde::applies(ring, sizes) => {
            Some(ProductPlan::new(Vandermonde, vandermonde::best_order(ring, sizes).1))
        }
        // A ring that lacks the points goes through the integers, but only on request.
        Vandermonde if request.method == Vandermonde => {
            let bits = u64::from(u64::BITS - modulus.largest().leading_zeros());
            for_integers(sizes, bits, bits, request).ok()
        }
        Vandermonde => None,
        Fft => {
            let limbs = fft::Limbs::for_words(ring, sizes)?;
            Some(fft_plan(sizes, limbs, products::FFT_DIGIT_SCALARS * tuning::SCALAR))
        }
    })
}

/// The nanoseconds of one product of coefficient matrices.
fn layer_product(modulus: Modulus, shape: Shape) -> f64 {
    cost::dots(modulus, shape).min(cost::matrix_product(modulus, shape) + tuning::CALL)
}

fn schoolbook_on_words(modulus: Modulus, sizes: &ProductSizes) -> ProductPlan {
    let multiplications = sizes.pairs() * sizes.shape.volume();
    let nanoseconds = match schoolbook::choose_loop(sizes) {
        Loop::Multiples => {
            let calls = sizes.left as f64 * tuning::CALL / products::LIGHT_CALLS_PER_CALL;
            calls + multiplications * cost::units(modulus).word
        }
        Loop::Dots => {
            let dots = sizes.coefficients();
            let terms = (multiplications / dots as f64) as usize + products::DOT_EXTRA_TERMS;
            cost::dots(modulus, Shape { rows: dots, inner: terms, columns: 1 })
        }
        Loop::Matrices => sizes.pairs() * layer_product(modulus, sizes.shape),
    };
    ProductPlan::new(ProductMethod::Schoolbook, nanoseconds)
}

/// Otherwise each piece of the longer operand, or each product of small matrices, would be a call of its own.
fn suits_karatsuba(sizes: &ProductSizes) -> bool {
    let ((short, _), (long, _)) = sizes.short_and_long();
    short != 1 && long <= products::KARATSUBA_IMBALANCE * short && schoolbook::choose_loop(sizes) == Loop::Matrices
}

fn karatsuba_on_words(modulus: Modulus, sizes: &ProductSizes) -> ProductPlan {
    let level = |sums: f64| products::KARATSUBA_LEVEL_CALLS * tuning::CALL + sums * cost::units(modulus).word;
    ProductPlan::new(ProductMethod::Karatsuba, unbalanced_karatsuba(sizes, layer_product(modulus, sizes.shape), &level))
}

fn ntt_on_words(ring: &IntegersMod, sizes: &ProductSizes) -> ProductPlan {
    let (lane_use, nanoseconds) = ntt::best_lane_use(ring, sizes);
    let primes = lifting_primes(ring.modulus, sizes.terms(), lane_use.points(sizes)).len();
    ProductPlan { primes, ..ProductPlan::new(ProductMethod::Ntt, nanoseconds) }
}

/// One convolution for each group of blocks, and the copies that join the blocks and add up their products.
fn split_on_words(modulus: Modulus, sizes: &ProductSizes, block: usize) -> ProductPlan {
    let (short @ (short_length, _), (long_length, long_entries)) = sizes.short_and_long();
    let group = split::group_size(sizes, block);
    let groups = long_length.div_ceil(group * block);
    let points = short_length + block - 1;
    let wide = split::widened(sizes.shape, sizes.short_side(), group);
    let convolutions = cost::convolution(modulus, wide, short, (block, long_entries * group), points, groups);
    // Rows narrower than a cache line are copied almost word by word.
    let joining =
        if group > 1 { products::SPLIT_ROW_SCALARS * tuning::SCALAR / sizes.shape.columns as f64 } else { 0.0 };
    let copying = sizes.coefficients() as f64 * (cost::narrow().word + joining);
    let primes = lifting_primes(modulus, sizes.terms(), points).len();
    ProductPlan { primes, ..ProductPlan::split(block, convolutions + copying) }
}

/// `absorb` is the cost of adding one digit to a coefficient of the result.
fn fft_plan(sizes: &ProductSizes, limbs: fft::Limbs, absorb: f64) -> ProductPlan {
    let shape = sizes.shape;
    let size = fft::size(sizes) as f64;
    let inputs = (shape.left() * limbs.left + shape.right() * limbs.right) as f64;
    let outputs = (shape.product() * (limbs.left + limbs.right - 1)) as f64;
    let pairs = shape.volume() * (limbs.left * limbs.right) as f64;
    let transform = tuning::CALL / products::LIGHT_CALLS_PER_CALL
        + size * tuning::FFT_BUTTERFLY * (size.log2() + products::FFT_EXTRA_LEVELS);
    let nanoseconds = tuning::SETUP
        + (inputs + outputs) * transform
        + pairs * (size + products::FFT_EXTRA_POINTS) * tuning::FFT_MULTIPLY_ADD
        + outputs * sizes.degrees.len() as f64 * absorb;
    ProductPlan::new(ProductMethod::Fft, nanoseconds)
}

pub(super) fn for_integers(
    sizes: &ProductSizes,
    left_bits: u64,
    right_bits: u64,
    request: Request,
) -> Result<ProductPlan> {
    use ProductMethod::{Auto, CantorKaltofen, Fft, Karatsuba, Ntt, Schoolbook, ToomCook};
    let each = cost::big_multiply_add(left_bits as f64, right_bits as f64);
    let direct = |method: ProductMethod| ProductPlan::new(method, each * operations(method, sizes, Declarations::NONE));
    if request.method == Auto && direct(Schoolbook).nanoseconds < products::WORTH_PLANNING_INTEGERS * tuning::SETUP {
        return Ok(direct(Schoolbook));
    }
    let product_bits = (left_bits + right_bits) as f64;
    // `Ntt` stands here for all that runs modulo primes.
    request.choose(&[Schoolbook, Karatsuba, Fft, Ntt], |method| match method {
        Schoolbook | Karatsuba | CantorKaltofen | ToomCook => Some(direct(method)),
        Fft => {
            let limbs = fft::Limbs::new(sizes, left_bits, right_bits)?;
            Some(fft_plan(sizes, limbs, cost::big_multiply_add(product_bits, 1.0) / products::FFT_DIGITS_PER_PRODUCT))
        }
        _ => {
            let sum_bits = product_bits + (sizes.terms() as f64).log2();
            // Past some thousands of primes, whose cost is quadratic, do not even list them.
            let set_up = cost::remainders(sum_bits / products::MOST_PRIME_BITS, 1.0);
            if request.method == Auto && set_up > direct(Karatsuba).nanoseconds {
                return None;
            }
            modulo_primes(sizes, left_bits, right_bits, sum_bits, request)
        }
    })
}

/// With enough primes for coefficients of `sum_bits`. The plan of the last prime stands for them all.
fn modulo_primes(
    sizes: &ProductSizes,
    left_bits: u64,
    right_bits: u64,
    sum_bits: f64,
    request: Request,
) -> Option<ProductPlan> {
    let primes = primes::enough_primes(primes::transform_primes(sizes.whole()), sum_bits);
    let plan = for_words(&field(primes[primes.len() - 1]), sizes, request).ok()?;
    let words = |length: usize, entries: usize, bits: u64| (length * entries) as f64 * (bits / 64 + 1) as f64;
    let left_words = words(sizes.left, sizes.shape.left(), left_bits);
    let right_words = words(sizes.right, sizes.shape.right(), right_bits);
    let each_prime = plan.nanoseconds + tuning::SCALAR * (left_words + right_words) + tuning::SETUP;
    let count = primes.len() as f64;
    let nanoseconds = count * each_prime + cost::remainders(count, sizes.coefficients() as f64);
    Some(ProductPlan { primes: primes.len(), nanoseconds, ..plan })
}

pub(super) fn for_any_ring<R: Ring>(ring: &R, sizes: &ProductSizes, request: Request) -> Result<ProductPlan> {
    let has_choice = request.method != ProductMethod::Auto || sizes.left.min(sizes.right) > 1;
    let declared = if has_choice { Declarations::of(ring, sizes.whole()) } else { Declarations::NONE };
    // In this crate's towers, a sum of pieces has more terms than each, which no count of operations shows.
    by_operations(
        declared,
        sizes,
        Request { may_evaluate: request.may_evaluate && ring.builtin().is_none(), ..request },
    )
}

pub(super) fn by_operations(declared: Declarations, sizes: &ProductSizes, request: Request) -> Result<ProductPlan> {
    use ProductMethod::{Auto, CantorKaltofen, Karatsuba, Ntt, Schoolbook, Split, ToomCook};
    let counted = |method: ProductMethod| ProductPlan::new(method, operations(method, sizes, declared));
    if request.method == Auto && sizes.left.min(sizes.right) == 1 {
        return Ok(counted(Schoolbook));
    }
    request.choose(&[Schoolbook, Karatsuba, CantorKaltofen, Ntt, Split, ToomCook], |method| match method {
        Schoolbook | Karatsuba | CantorKaltofen => Some(counted(method)),
        ToomCook => {
            let competes = request.may_evaluate && counted(Schoolbook).nanoseconds >= products::WORTH_SCHEMES;
            (competes || request.method == ToomCook).then(|| counted(method))
        }
        Ntt => declared.has_roots(transform_points(sizes.left, sizes.right, &sizes.degrees)).then(|| counted(Ntt)),
        Split => {
            let blocks = request.block_lengths(sizes).into_iter();
            cheapest(blocks.filter_map(|block| split_by_operations(declared, sizes, block)))
        }
        _ => None,
    })
}

/// One rectangular product by all the blocks, and the sums where their products overlap.
fn split_by_operations(declared: Declarations, sizes: &ProductSizes, block: usize) -> Option<ProductPlan> {
    let ((short, _), (long, _)) = sizes.short_and_long();
    let side = sizes.short_side();
    let blocks = long.div_ceil(block);
    let (left, right) = side.arrange(short, block);
    let wide =
        ProductSizes { shape: split::widened(sizes.shape, side, blocks), left, right, degrees: 0..short + block - 1 };
    let rectangular = by_operations(declared, &wide, Request::UNSPLIT).ok()?;
    debug_assert_ne!(rectangular.method, ProductMethod::Split);
    let overlaps = products::ADDITION * (blocks * short * sizes.shape.product()) as f64;
    Some(ProductPlan::split(block, rectangular.nanoseconds + overlaps))
}
