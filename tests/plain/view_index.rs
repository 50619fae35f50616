//! §13, "The word" and "The index".

const BLOCK: usize = 512;

/// `excess(p)` for each p from 0 to `len`, if the word is one tree.
pub fn excesses(word: &[bool]) -> Option<Vec<i32>> {
    let (mut excess, mut now) = (vec![0], 0);
    for &bit in word {
        if now < 0 {
            return None;
        }
        now += if bit { 1 } else { -1 };
        excess.push(now);
    }
    (now == -1).then_some(excess)
}

/// The bits of a stretch on each level, from level 0 up, for a word of `len` bits.
fn levels(len: usize) -> Vec<usize> {
    let (mut levels, mut stretch) = (Vec::new(), BLOCK);
    // A level has at most 8 entries just when one stretch of the next would hold the word.
    while stretch < len {
        levels.push(stretch);
        stretch = stretch.saturating_mul(8);
    }
    levels
}

/// The number of entries on all levels.
pub fn entries(len: usize) -> usize {
    levels(len).into_iter().map(|stretch| len.div_ceil(stretch)).sum()
}

/// The bytes of the index of a word that is one tree.
pub fn index(word: &[bool], excess: &[i32]) -> Vec<u8> {
    let mut index = Vec::new();
    for stretch in levels(word.len()) {
        for (i, bits) in word.chunks(stretch).enumerate() {
            let a = i * stretch;
            let after = &excess[a + 1..=a + bits.len()];
            let least = after.iter().copied().fold(i32::MAX, i32::min);
            let count = after.iter().filter(|&&e| e == least).count() as u64;
            let mut entry = (least + 1) as u64 | (count << 32);
            if stretch == BLOCK {
                let half = bits.iter().take(256).filter(|&&bit| bit).count() as u64;
                entry |= (((excess[a] - least + 1) as u64) << 42) | (half << 52);
            }
            index.extend(entry.to_le_bytes());
        }
    }
    index
}
