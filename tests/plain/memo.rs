//! §9: memos.

/// The number of places in a memo with `most` bits.
pub fn places(text_len: usize, most: u32) -> usize {
    1 << (text_len | 1).ilog2().clamp(8, most)
}

pub struct Memo<T>(Vec<Option<(u64, T)>>);

impl<T: Copy> Memo<T> {
    pub fn new(text_len: usize, most: u32) -> Self {
        Memo(vec![None; places(text_len, most)])
    }

    fn place(&self, key: u64) -> usize {
        (key % self.0.len() as u64) as usize
    }

    pub fn set(&mut self, key: u64, value: T) {
        let place = self.place(key);
        self.0[place] = Some((key >> 32, value));
    }

    pub fn get(&self, key: u64) -> Option<T> {
        let (check, value) = self.0[self.place(key)]?;
        (check == key >> 32).then_some(value)
    }
}
