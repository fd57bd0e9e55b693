//! A search through text that the compiler turns into vector instructions.

/// Whether `test` holds for any byte. It should not branch.
#[inline(always)]
pub fn any_byte(text: &str, test: impl Fn(u8) -> bool) -> bool {
    let bytes = text.as_bytes();
    let in_block = |block: &[u8; 16]| block.iter().fold(false, |found, &byte| found | test(byte));
    // The last block may overlap the one before it.
    if let Some(last) = bytes.last_chunk() {
        return in_block(last) || bytes.as_chunks().0.iter().any(in_block);
    }
    match (bytes.first_chunk::<8>(), bytes.last_chunk::<8>()) {
        (Some(first), Some(last)) => {
            let both = u128::from(u64::from_ne_bytes(*first)) << 64 | u128::from(u64::from_ne_bytes(*last));
            in_block(&both.to_ne_bytes())
        }
        _ => bytes.iter().any(|&byte| test(byte)),
    }
}

#[cfg(test)]
mod tests {
    use super::any_byte;

    #[test]
    fn finds_a_byte_at_every_place_of_every_length() {
        for length in 0..50 {
            assert!(!any_byte(&"a".repeat(length), |byte| byte == b'<'));
            for place in 0..=length {
                let mut text = "a".repeat(length);
                text.insert(place, '<');
                assert!(any_byte(&text, |byte| byte == b'<'), "{text}");
            }
        }
    }
}
