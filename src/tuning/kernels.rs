//! The thresholds of the word-size kernels, and the factors in their estimates.
//!
//! A factor multiplies one of the measured [unit costs](super::units).

/// The lanes of a vector, as estimates and sizes of pieces take them on every instruction set.
pub(crate) const ASSUMED_LANES: usize = 16;
/// Below this length, setting up the vectors costs more than it saves.
pub(crate) const SHORT_SLICE: usize = 16;
/// Each thread takes about this many runs, which evens out their times and keeps the queue quiet.
pub(crate) const RUNS_PER_THREAD: usize = 16;

/// The bytes of a cache line.
pub(crate) const CACHE_LINE: usize = 64;
/// From this many cache lines on, a row takes an odd number, which spreads a column over the sets of the cache.
pub(crate) const ODD_PITCH_LINES: usize = 16;
/// The bytes of a page of memory.
pub(crate) const PAGE: usize = 4 << 10;
/// The bytes of a huge one.
pub(crate) const HUGE_PAGE: usize = 2 << 20;
/// Strips are copied in groups, for longer runs of memory, while a group stays this small.
pub(crate) const STRIP_GROUP_BYTES: usize = 256 << 10;
/// The most strips in a group.
pub(crate) const GROUP_STRIPS: usize = 16;
/// A copy of strips asks for its rows this far ahead.
pub(crate) const ROWS_AHEAD: usize = 24;
/// The primes whose twiddles a thread keeps, and the most points that it keeps them for: 4 MB in all.
pub(crate) const KEPT_TWIDDLES: (usize, usize) = (8, 1 << 16);
/// A matrix product copies out as many strips of its right operand as fit these bytes.
pub(crate) const PANEL_BYTES: usize = 256 << 10;
/// The most strips in such a panel.
pub(crate) const PANEL_STRIPS: usize = 32;
/// The rows of its product that are made before they are copied back.
pub(crate) const PANEL_ROWS: usize = 64;
/// A full node of a transform of up to this size fits the first-level cache, and is done level by level.
pub(crate) const CACHED_NODE: usize = 256;

/// Up to this many entries in the three matrices, a batch of them stays in the second-level cache.
pub(crate) const BATCHED_ENTRIES: usize = 3 * 40 * 40;
/// The speed of lanes across points, next to lanes across columns, while a batch stays there.
pub(crate) const CACHED_BATCH_SPEED: f64 = 1.5;
/// That ratio for a larger batch.
pub(crate) const UNCACHED_BATCH_SPEED: f64 = 0.6;
/// A product in a batch, next to one in a single matrix product.
pub(crate) const BATCHED_PRODUCT: f64 = 1.2;
/// A product of kept values copies this much of its right factor at a time, which then stays in the second-level cache.
pub(crate) const RIGHT_PANEL_BYTES: usize = 128 << 10;
/// It copies this much of its left factors at a time, which stays in the first.
pub(crate) const LEFT_PANEL_BYTES: usize = 16 << 10;
/// It transforms groups of strips of this size.
pub(crate) const BATCH_STRIP_BYTES: usize = 64 << 10;
/// It holds the values of this many entries of its result at a time.
pub(crate) const BAND_ENTRIES: usize = 2048;
/// That is at least this many rows, since each band copies the right factor again.
pub(crate) const BAND_ROWS: usize = 32;
/// A panel has a multiple of this many rows or columns, which fills the tiles.
pub(crate) const PANEL_LINES: usize = 4;
/// The passes over a word that a level of Strassen's method makes, for every `n` products that it saves.
/// It makes 38, and the rest stands for its shorter dot products.
pub(crate) const STRASSEN_PASSES: f64 = 50.0;
/// From this length on, a dot product of half words runs at the speed of vectors.
pub(crate) const LONG_DOT: usize = 64;
/// A term of it, in scalar products.
pub(crate) const LONG_DOT_TERM: f64 = 0.06;
/// A term of any other dot product.
pub(crate) const DOT_TERM: f64 = 0.2;
/// Starting a dot product, and reducing its sum.
pub(crate) const DOT_REDUCTION: f64 = 2.5;
/// The words that are transposed in the time of a scalar product.
pub(crate) const TRANSPOSED_PER_SCALAR: f64 = 2.0;

/// Bringing a word back from several primes takes half a pass for each, and this many more halves.
pub(crate) const WORD_REMAINDER_OVERHEAD: usize = 3;
/// A transform with lanes across coefficients is costed in multiples of this many points.
pub(crate) const LENGTHWISE_POINTS: usize = 256;
/// So many of them start in the time of one call.
pub(crate) const LENGTHWISE_PER_CALL: f64 = 2.0;
/// What each takes for a point, beyond its levels.
pub(crate) const LENGTHWISE_EXTRA_BUTTERFLIES: f64 = 2.0;
/// The words that are gathered for it in the time of a scalar product.
pub(crate) const COPIES_PER_SCALAR: f64 = 3.0;

/// The order of the cosets is sought up to this multiple of the square root of the points.
pub(crate) const LARGEST_ORDER_OVER_ROOT: usize = 4;
/// The largest Vandermonde matrix holds 2 GB.
pub(crate) const MOST_VANDERMONDE_WORDS: f64 = (1 << 28) as f64;
/// The scalar products that prepare one of its points.
pub(crate) const VANDERMONDE_POINT_SCALARS: f64 = 12.0;
/// The passes that make one of its entries.
pub(crate) const VANDERMONDE_ENTRY_PASSES: f64 = 2.0;
/// The scalar products that make the weights of a chirp at one point.
pub(crate) const CHIRP_POINT_SCALARS: f64 = 20.0;
/// The passes that apply them.
pub(crate) const CHIRP_PASSES: f64 = 2.0;
/// Vandermonde matrices that take fewer set-ups than this are not compared with a chirp.
pub(crate) const WORTH_CHIRP_SETUPS: f64 = 10.0;
/// The words that the products of one piece of the columns start from: few enough to stay in cache.
pub(crate) const CHIRP_PIECE_WORDS: usize = 1 << 15;

/// The values that are made, and then eliminated, at once.
pub(crate) const BAND_BYTES: usize = 256 << 10;
/// The columns that a batch of determinants eliminates between two updates of the rest.
pub(crate) const BATCH_PANEL: usize = 16;
/// An update reads its pivot rows again for every few rows, so it takes few enough columns to keep them in cache.
pub(crate) const PIVOT_BYTES: usize = 256 << 10;
/// An update of up to this many columns is never cut.
pub(crate) const NARROW_UPDATE: usize = 4;
/// The products that the rest of the work on an entry is worth, when threads are weighed.
pub(crate) const ELIMINATION_OVERHEAD: usize = 16;
/// So many products in the lanes then count as one word operation.
pub(crate) const PRODUCTS_PER_OPERATION: usize = 4;
/// The products for each `n³`, and the reductions for each `n²`, of an adjugate.
pub(crate) const ADJUGATE_WORK: (f64, f64) = (1.1, 7.0);
/// Those of a determinant alone.
pub(crate) const DET_WORK: (f64, f64) = (0.37, 4.0);
/// The size at which misses of the cache double the time of those products.
pub(crate) const UNCACHED_ELIMINATION_SIZE: f64 = 500.0;
/// The scalar products that invert the pivot of one lane.
pub(crate) const PIVOT_SCALARS: f64 = 3.0;

/// Below this many words, big integers multiply each word by each.
pub(crate) const BIG_SCHOOLBOOK_WORDS: f64 = 32.0;
/// Above, the work for a word of the longer factor grows with this power of the shorter one.
pub(crate) const BIG_PRODUCT_EXPONENT: f64 = 0.55;
/// It stops growing at this many products of words.
pub(crate) const BIG_MOST_PER_WORD: f64 = 600.0;
/// The scalar products that prepare Chinese remaindering, for each pair of primes.
pub(crate) const REMAINDER_SETUP_SCALARS: f64 = 2.0;
/// The rest of that set-up costs as much as recovering this many integers.
pub(crate) const REMAINDER_SETUP_INTEGERS: f64 = 32.0;
/// The products in the lanes that recover an integer, for each pair of primes.
pub(crate) const REMAINDER_PRODUCTS: f64 = 2.0;
/// The bits of a big integer in each byte of its allocation, which has room to spare.
pub(crate) const BIG_BITS_PER_BYTE: f64 = 7.0;
/// What the allocator adds to that.
pub(crate) const BIG_ALLOCATION_BYTES: f64 = 8.0;
/// The values that a thread makes at once, of a matrix in several variables.
pub(crate) const SIMPLEX_WORDS: usize = 1 << 15;
