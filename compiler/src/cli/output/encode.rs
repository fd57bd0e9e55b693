//! Encodes the output for `-o encoding=`.
//!
//! A character that the encoding lacks becomes a character reference. In a comment or a processing
//! instruction that is only a spelling for the reader. In a name there is no way to write it.
//! The compact syntax has an escape that works everywhere.

use std::borrow::Cow;

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::file;
use rng2xsd_passes::support::options::Format;
use rng2xsd_passes::support::session::Syntax;

use crate::encoding::Encoding;

#[derive(Clone, Copy)]
pub(in crate::cli) struct OutputEncoding {
    encoding: Encoding,
    /// XML wants a byte-order mark on `UTF-16`, and none where the name gives the order.
    has_mark: bool,
    is_compact: bool,
}

impl Default for OutputEncoding {
    fn default() -> OutputEncoding {
        OutputEncoding { encoding: Encoding::UTF_8, has_mark: false, is_compact: false }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Text,
    Tag,
    /// An attribute value, a comment or a processing instruction, with what closes it and what follows.
    Until(&'static str, &'static Context),
    Cdata,
}

impl OutputEncoding {
    pub(in crate::cli) fn named(name: &str) -> Option<OutputEncoding> {
        let encoding =
            Encoding::named(name).filter(|encoding| !matches!(encoding, Encoding::Utf32 { .. }))?;
        let gives_order = ["le", "be"].iter().any(|order| name.to_ascii_lowercase().ends_with(order));
        Some(OutputEncoding { encoding, has_mark: encoding.is_wide() && !gives_order, is_compact: false })
    }

    pub(in crate::cli) fn of_format(self, format: Format) -> OutputEncoding {
        let is_compact = format == Format::RelaxNg(Syntax::Compact);
        // Without a declaration, only the mark tells a reader that a file is in UTF-16.
        OutputEncoding {
            is_compact,
            has_mark: self.has_mark || (is_compact && self.encoding.is_wide()),
            ..self
        }
    }

    /// For the XML declaration.
    pub(in crate::cli) fn name(self) -> &'static str {
        if self.has_mark { "UTF-16" } else { self.encoding.name() }
    }

    pub(super) fn encode<'a>(self, xml: &'a str, file_name: &str) -> super::Result<Cow<'a, [u8]>> {
        if self.encoding == Encoding::UTF_8 {
            return Ok(xml.as_bytes().into());
        }
        if self.encoding.is_wide() {
            let bytes = if self.encoding == Encoding::UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
            return Ok(self
                .has_mark
                .then_some(0xFEFF)
                .into_iter()
                .chain(xml.encode_utf16())
                .flat_map(bytes)
                .collect());
        }
        let escaped = if self.is_compact { Ok(self.with_escapes(xml)) } else { self.with_references(xml) };
        let xml = escaped.map_err(|character| {
            let (name, number) = (self.name(), character as u32);
            let message =
                format!("{name} has no `{character}` (U+{number:04X}), which a name in `{file_name}` needs");
            Diagnostic::error(&file::UNENCODABLE_NAME, message)
                .with_help("leave out `-o encoding=` to get UTF-8")
        })?;
        Ok(match self.encoding {
            Encoding::Web(encoding) => encoding.encode(&xml).0.into_owned().into(),
            _ => xml.chars().map(|character| character as u8).collect(),
        })
    }

    fn has(self, character: char) -> bool {
        match self.encoding {
            _ if character.is_ascii() => true,
            Encoding::Latin1 => character <= '\u{ff}',
            // Encoders also take some characters for others that look alike, hence the way back. What the
            // web maps to the C1 controls, other readers leave undefined.
            Encoding::Web(encoding) if !character.is_control() => {
                let text = character.to_string();
                encoding.decode_without_bom_handling(&encoding.encode(&text).0).0 == text
            }
            _ => false,
        }
    }

    fn with_escapes(self, compact: &str) -> String {
        let mut result = String::with_capacity(compact.len());
        for character in compact.chars() {
            if self.has(character) {
                result.push(character);
            } else {
                result += &format!("\\x{{{:X}}}", character as u32);
            }
        }
        result
    }

    /// Fails with a character of a name that the encoding lacks.
    fn with_references(self, xml: &str) -> Result<String, char> {
        let mut result = String::with_capacity(xml.len());
        let (mut context, mut rest) = (Context::Text, xml);
        while let Some(character) = rest.chars().next() {
            let mut length = character.len_utf8();
            if let Some((delimiter, next)) = context.left_at(rest) {
                (context, length) = (next, delimiter.len());
                result.push_str(delimiter);
            } else if self.has(character) {
                result.push(character);
            } else {
                let reference = format!("&#x{:X};", character as u32);
                match context {
                    Context::Tag => return Err(character),
                    Context::Cdata => result.extend(["]]>", &reference, "<![CDATA["]),
                    Context::Text | Context::Until(..) => result.push_str(&reference),
                }
            }
            rest = &rest[length..];
        }
        Ok(result)
    }
}

impl Context {
    /// The delimiter at the start of `xml` that ends this context, and the context after it.
    fn left_at(self, xml: &str) -> Option<(&'static str, Context)> {
        let exits: &[(&'static str, Context)] = match self {
            Context::Text => &[
                ("<!--", Context::Until("-->", &Context::Text)),
                ("<?", Context::Until("?>", &Context::Text)),
                ("<![CDATA[", Context::Cdata),
                ("<", Context::Tag),
            ],
            Context::Tag => &[
                (">", Context::Text),
                ("\"", Context::Until("\"", &Context::Tag)),
                ("'", Context::Until("'", &Context::Tag)),
            ],
            Context::Until(delimiter, next) => &[(delimiter, *next)],
            Context::Cdata => &[("]]>", Context::Text)],
        };
        exits.iter().copied().find(|(delimiter, _)| xml.starts_with(delimiter))
    }
}

#[cfg(test)]
mod tests {
    use super::OutputEncoding;

    fn encode(encoding: &str, xml: &str) -> Option<Vec<u8>> {
        Some(OutputEncoding::named(encoding)?.encode(xml, "a.xsd").ok()?.into_owned())
    }

    #[test]
    fn missing_characters_become_references_in_every_context() {
        let encoded = encode("ascii", "<a b='>é\"' c=\"é\">é<!-- <é --><![CDATA[<é]]><?p é?></a>").unwrap();
        let expected = "<a b='>&#xE9;\"' c=\"&#xE9;\">&#xE9;<!-- <&#xE9; --><![CDATA[<]]>&#xE9;<![CDATA[]]><?p &#xE9;?></a>";
        assert_eq!(String::from_utf8(encoded).unwrap(), expected);
    }

    #[test]
    fn a_name_cannot_hold_a_reference() {
        assert_eq!(encode("ascii", "<a b='c' é='d'/>"), None);
        assert_eq!(encode("latin1", "<é>€</é>").unwrap(), b"<\xE9>&#x20AC;</\xE9>");
    }

    #[test]
    fn a_look_alike_is_not_substituted() {
        assert_eq!(encode("Shift_JIS", "<a>¥あ</a>").unwrap(), b"<a>&#xA5;\x82\xA0</a>");
    }
}
