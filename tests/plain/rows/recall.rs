//! §12, "Recall".

pub struct Recall<Value> {
    /// Each is a check and a value. `None` stands for the check 0, which no key has.
    places: Vec<Option<(u64, Value)>>,
    claims: usize,
}

fn check(key: u64) -> u64 {
    (key >> 32) | 1
}

impl<Value: Copy> Recall<Value> {
    pub fn new() -> Self {
        Recall { places: vec![None; 128], claims: 0 }
    }

    fn place(&self, key: u64) -> usize {
        (key % self.places.len() as u64) as usize
    }

    pub fn get(&self, key: u64) -> Option<Value> {
        let (stored_check, value) = self.places[self.place(key)]?;
        (stored_check == check(key)).then_some(value)
    }

    pub fn set(&mut self, key: u64, value: Value) {
        self.claims += usize::from(self.get(key).is_none());
        let place = self.place(key);
        self.places[place] = Some((check(key), value));
        if self.claims >= self.places.len() / 2 && self.places.len() < 1 << 18 {
            self.places.extend_from_within(..);
        }
    }
}
