//! [`Simd`] in plain Rust, for every CPU. The compiler vectorises what it can.

use bytemuck::cast;

use super::Simd;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

type Register = [u64; 2];

#[inline(always)]
fn map32(a: Register, b: Register, op: impl Fn(u32, u32) -> u32) -> Register {
    let (a, b): ([u32; 4], [u32; 4]) = (cast(a), cast(b));
    cast([op(a[0], b[0]), op(a[1], b[1]), op(a[2], b[2]), op(a[3], b[3])])
}

#[inline(always)]
fn map64(a: Register, b: Register, op: impl Fn(u64, u64) -> u64) -> Register {
    [op(a[0], b[0]), op(a[1], b[1])]
}

/// Writes each method as one operation on every pair of lanes.
macro_rules! lane_by_lane {
    ($($name:ident = $map:ident($op:expr);)*) => {$(
        #[inline(always)]
        fn $name(self, a: Register, b: Register) -> Register {
            $map(a, b, $op)
        }
    )*};
}

impl Simd for Portable {
    type Register = Register;
    const MANY_REGISTERS: bool = false;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    lane_by_lane! {
        add32 = map32(u32::wrapping_add);
        sub32 = map32(u32::wrapping_sub);
        mul32 = map32(u32::wrapping_mul);
        min32 = map32(u32::min);
        add64 = map64(u64::wrapping_add);
        sub64 = map64(u64::wrapping_sub);
        and = map64(|x, y| x & y);
        mul_halves = map64(|x, y| (x & 0xffff_ffff) * (y & 0xffff_ffff));
        merge_high = map64(|even, odd| even >> 32 | odd >> 32 << 32);
    }

    #[inline(always)]
    fn splat32(self, x: u32) -> Register {
        cast([x; 4])
    }

    #[inline(always)]
    fn zip32(self, a: Register, b: Register, _round: u32) -> [Register; 2] {
        let (a, b): ([u32; 4], [u32; 4]) = (cast(a), cast(b));
        cast([a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]])
    }

    #[inline(always)]
    fn splat64(self, x: u64) -> Register {
        [x; 2]
    }

    #[inline(always)]
    fn mul64(self, a: Register, c: u64) -> Register {
        map64(a, [c; 2], u64::wrapping_mul)
    }

    #[inline(always)]
    fn shl64(self, a: Register, bits: u32) -> Register {
        map64(a, a, |x, _| x.unbounded_shl(bits))
    }

    #[inline(always)]
    fn shr64(self, a: Register, bits: u32) -> Register {
        map64(a, a, |x, _| x.unbounded_shr(bits))
    }

    #[inline(always)]
    fn add64_if_less(self, x: Register, y: Register, a: Register, b: Register) -> Register {
        self.add64(x, self.and(y, map64(a, b, |a, b| u64::from(a < b).wrapping_neg())))
    }

    #[inline(always)]
    fn zip64(self, a: Register, b: Register, _round: u32) -> [Register; 2] {
        [[a[0], b[0]], [a[1], b[1]]]
    }

    #[inline(always)]
    fn high_half(self, a: Register) -> Register {
        self.merge_high(a, a)
    }
}
