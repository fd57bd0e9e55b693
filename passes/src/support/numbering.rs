//! Makes a name free by adding a number: `a`, then `a2`, then `a3`.

/// Offers `claim` the stem, then the stem with `separator` and each number after `last`, until it takes one.
///
/// `last` is left at the number taken. A caller that keeps it, for each stem or for all, never tries a number
/// twice, so a thousand equal names take linear time. One that does not passes `&mut 1`.
pub fn first_free<T>(
    stem: &str,
    separator: &str,
    last: &mut u32,
    mut claim: impl FnMut(&str) -> Option<T>,
) -> T {
    claim(stem).unwrap_or_else(|| next_free(stem, separator, last, claim))
}

/// Like [`first_free`], but the name always has a number.
pub fn next_free<T>(
    stem: &str,
    separator: &str,
    last: &mut u32,
    mut claim: impl FnMut(&str) -> Option<T>,
) -> T {
    loop {
        *last += 1;
        if let Some(claimed) = claim(&format!("{stem}{separator}{last}")) {
            return claimed;
        }
    }
}
