//! Loops over the places of a tile, written out.

/// Repeats `$body` for each place `($i, $j)` of the tile. The compiler would leave a loop around so long a body
/// rolled, and then keep the sums in memory rather than in registers.
macro_rules! each_place {
    ($rows:ident, $columns:ident, |$i:ident, $j:ident| $body:expr) => {
        each_place!($rows, $columns, |$i, $j| $body, 0 1 2 3 4 5 6 7)
    };
    ($rows:ident, $columns:ident, |$i:ident, $j:ident| $body:expr, $($place:literal)*) => {$(
        if const { $place < $rows * $columns } {
            let ($i, $j) = (usize::div_euclid($place, $columns), usize::rem_euclid($place, $columns));
            $body;
        }
    )*};
}
pub(super) use each_place;

/// Hands on the results of the tile at `top` and `side`, as far as they lie within the product.
///
/// A whole tile has a path of its own. With a test for each place, the compiler would move each reduction behind its
/// test, where they could no longer overlap.
#[inline(always)]
pub(super) fn emit_tile<V: Copy, const R: usize, const C: usize>(
    results: [[V; C]; R],
    [top, side]: [usize; 2],
    [rows, columns]: [usize; 2],
    emit: &mut impl FnMut(usize, usize, V),
) {
    if top + R <= rows && side + C <= columns {
        each_place!(R, C, |i, j| emit(top + i, side + j, results[i][j]));
        return;
    }
    for (i, results) in (top..rows).zip(&results) {
        for (j, &result) in (side..columns).zip(results) {
            emit(i, j, result);
        }
    }
}
