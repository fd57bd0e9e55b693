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
    let halves = match (bytes.first_chunk(), bytes.last_chunk(), bytes.first_chunk(), bytes.last_chunk()) {
        (Some(first), Some(last), ..) => [first, last].map(|half| u64::from_ne_bytes(*half)),
        (.., Some(first), Some(last)) => {
            [u64::from(u32::from_ne_bytes(*first)) << 32 | u64::from(u32::from_ne_bytes(*last)); 2]
        }
        _ => return bytes.iter().any(|&byte| test(byte)),
    };
    in_block(&(u128::from(halves[0]) << 64 | u128::from(halves[1])).to_ne_bytes())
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
