//! Choices read from a tape of bytes. When it runs out every choice is the first, so shorter tapes give
//! smaller schemas.

pub struct Dice<'a> {
    tape: std::slice::Iter<'a, u8>,
    marks: usize,
}

impl Dice<'_> {
    pub fn new(tape: &[u8]) -> Dice<'_> {
        Dice { tape: tape.iter(), marks: 0 }
    }

    pub fn roll(&mut self, sides: usize) -> usize {
        self.tape.next().map_or(0, |&byte| usize::from(byte) % sides)
    }

    pub fn one_in(&mut self, sides: usize) -> bool {
        self.roll(sides) == sides - 1
    }

    /// One of `texts`, with a new word in place of each `@`.
    pub fn pick(&mut self, texts: &[&str]) -> String {
        let mut parts = texts[self.roll(texts.len())].split('@');
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |text, part| {
            self.marks += 1;
            format!("{text}w{}w{part}", self.marks)
        })
    }

    /// The same once in so many times, and else nothing.
    pub fn maybe(&mut self, sides: usize, texts: &[&str]) -> String {
        if self.one_in(sides) { self.pick(texts) } else { String::new() }
    }

    /// From `least` to `least + 2` results of `make`.
    pub fn some(&mut self, least: usize, mut make: impl FnMut(&mut Self) -> String) -> Vec<String> {
        (0..least + self.roll(3)).map(|_| make(self)).collect()
    }
}
