//! Character encodings, by the names that XML and Java give them.

use encoding_rs::DecoderResult;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// encoding_rs follows the web, where this name and the next mean windows-1252. In XML they do not.
    Ascii,
    Latin1,
    Utf32 {
        big_endian: bool,
    },
    Web(&'static encoding_rs::Encoding),
}

/// The text up to the first byte that the encoding does not allow.
pub(crate) struct Undecodable {
    pub(crate) before: String,
    pub(crate) offset: usize,
}

impl Encoding {
    pub(crate) const UTF_8: Encoding = Encoding::Web(encoding_rs::UTF_8);
    pub(crate) const UTF_16BE: Encoding = Encoding::Web(encoding_rs::UTF_16BE);
    pub(crate) const UTF_16LE: Encoding = Encoding::Web(encoding_rs::UTF_16LE);

    pub(crate) fn named(name: &str) -> Option<Encoding> {
        let name = name.trim().to_ascii_lowercase();
        let web = |name: &str| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        Some(match name.replace(['-', '_'], "").as_str() {
            "ascii" | "usascii" | "ansix3.41968" => Encoding::Ascii,
            "iso88591" | "iso88591:1987" | "latin1" | "l1" => Encoding::Latin1,
            "utf32" | "utf32be" => Encoding::Utf32 { big_endian: true },
            "utf32le" => Encoding::Utf32 { big_endian: false },
            "macroman" => Encoding::Web(encoding_rs::MACINTOSH),
            "cp932" => Encoding::Web(encoding_rs::SHIFT_JIS),
            squeezed => Encoding::Web(web(&name).or(web(&name.replace('_', "-"))).or(web(squeezed))?),
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Encoding::Ascii => "US-ASCII",
            Encoding::Latin1 => "ISO-8859-1",
            Encoding::Utf32 { .. } => "UTF-32",
            Encoding::Web(encoding) => encoding.name(),
        }
    }

    /// Whether even an ASCII character takes several bytes.
    pub(crate) fn is_wide(self) -> bool {
        matches!(self, Encoding::Utf32 { .. }) || [Encoding::UTF_16BE, Encoding::UTF_16LE].contains(&self)
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> Result<std::borrow::Cow<'_, str>, Undecodable> {
        match self {
            Encoding::Ascii => decode_units(bytes, 1, |unit| unit[0].is_ascii().then_some(unit[0].into())),
            Encoding::Latin1 => Ok(encoding_rs::mem::decode_latin1(bytes)),
            Encoding::Utf32 { big_endian } => decode_units(bytes, 4, |unit| {
                let read = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                char::from_u32(read(unit.try_into().ok()?))
            }),
            Encoding::Web(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .ok_or_else(|| find_undecodable(encoding, bytes)),
        }
    }
}

fn decode_units(
    bytes: &[u8],
    width: usize,
    character: impl Fn(&[u8]) -> Option<char>,
) -> Result<std::borrow::Cow<'_, str>, Undecodable> {
    let text: String = bytes.chunks(width).map_while(character).collect();
    let offset = text.chars().count() * width;
    if offset == bytes.len() { Ok(text.into()) } else { Err(Undecodable { before: text, offset }) }
}

fn find_undecodable(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Undecodable {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or_default();
    let mut before = String::with_capacity(room);
    let offset = match decoder.decode_to_string_without_replacement(bytes, &mut before, true) {
        (DecoderResult::Malformed(bad, after), read) => read - usize::from(bad + after),
        (_, read) => read,
    };
    Undecodable { before, offset }
}
