//! §9, "Strings": how the full model predicts their bytes.

use super::mixer::Mixer;
use super::range::RangeDecoder;
use super::softmax::Softmax;
use super::strings::{Cues, Predictor};
use super::templates::FIRST_TEMPLATES;

pub struct Spelling {
    mixer: Mixer,
    softmax: Softmax,
}

impl Predictor for Spelling {
    const FIRST_STRINGS: &[&[u8]] = &FIRST_TEMPLATES;

    fn new(_text_len: usize) -> Self {
        Spelling { mixer: Mixer::new(), softmax: Softmax::new() }
    }

    fn match_goes_on(&mut self, stream: &mut RangeDecoder, cues: &Cues) -> Option<bool> {
        let Cues { kind, recent, predicted, matched, .. } = *cues;
        let contexts = [(matched << 8) | predicted, recent % (1 << 16), recent % (1 << 48)];
        self.mixer.mixed(stream, kind, &contexts, 256)
    }

    fn step(
        &mut self,
        stream: &mut RangeDecoder,
        cues: &Cues,
        set: usize,
        path: u64,
        hint: u64,
    ) -> Option<u64> {
        let Cues { recent, above, predicted, matched, word, form, done, .. } = *cues;
        let mut c = [
            (cues.class() << 8) | predicted,
            (form << 8) | (recent % 256),
            recent % (1 << 24),
            if word != 0 { word } else { recent % (1 << 16) },
            (done.min(32) << 9) | (above << 1) | u64::from(matched == done),
        ];
        c[0] = (c[0] << 5) | hint;
        let c = c.map(|x| (((x << 6) | path) << 1) | u64::from(cues.digit()));
        self.softmax.symbol(stream, set, &c, 16)
    }
}
