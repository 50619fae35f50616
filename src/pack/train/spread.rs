//! How widely a word or a form stands among the samples.

/// It is noted with rising samples and groups.
#[derive(Clone, Copy, Default)]
pub(super) struct Spread {
    pub samples: u32,
    pub groups: u32,
    last_sample: u32,
    /// The last group and the one that has it most, each with its samples that have it.
    last_group: (u32, u32),
    main_group: (u32, u32),
}

impl Spread {
    pub fn note(&mut self, sample: u32, group: u32) {
        if self.groups == 0 || group != self.last_group.0 {
            (self.groups, self.last_group) = (self.groups + 1, (group, 0));
        } else if sample == self.last_sample {
            return;
        }
        (self.samples, self.last_sample) = (self.samples + 1, sample);
        self.last_group.1 += 1;
        if self.last_group.1 > self.main_group.1 {
            self.main_group = self.last_group;
        }
    }

    /// About the samples that have it outside a group which has it.
    pub fn samples_outside(&self, group: u32) -> u32 {
        self.samples - if group == self.main_group.0 { self.main_group.1 } else { 1 }
    }
}
