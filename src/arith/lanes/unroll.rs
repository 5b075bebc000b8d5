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
