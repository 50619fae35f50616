//! §16: the steps that the trees have gained, counted against the limits.

use std::ops::Range;

use super::super::super::Refusal;
use super::super::room::Room;
use super::super::text::Text;
use super::super::walk::Step;
use super::labels::Labels;

struct Subtree {
    steps: Range<usize>,
    nodes: usize,
    label_bytes: usize,
}

pub struct Trees {
    pub room: Room,
    steps: Vec<Step>,
    /// For each open node, the place of its step and the room that there was before it.
    open: Vec<(usize, Room)>,
    /// The steps of each of `subtrees`.
    subtrees: Vec<Subtree>,
}

impl Trees {
    pub fn new(room: Room) -> Self {
        Trees { room, steps: Vec::new(), open: Vec::new(), subtrees: Vec::new() }
    }

    pub fn gain_child(
        &mut self,
        labels: &Labels,
        label: usize,
        inner: bool,
    ) -> Result<(), Refusal> {
        if inner {
            self.open.push((self.steps.len(), self.room));
        }
        self.room.spend(1, labels.bytes(label).len())?;
        self.steps.push(Step::Child { label, inner });
        Ok(())
    }

    pub fn gain_end(&mut self) {
        let Some((start, before)) = self.open.pop() else { return };
        self.steps.push(Step::End);
        self.subtrees.push(Subtree {
            steps: start..self.steps.len(),
            nodes: before.nodes - self.room.nodes,
            label_bytes: before.label_bytes - self.room.label_bytes,
        });
    }

    pub fn gain_subtree(&mut self, subtree: usize) -> Result<(), Refusal> {
        let Subtree { steps, nodes, label_bytes } = &self.subtrees[subtree];
        self.room.spend(*nodes, *label_bytes)?;
        self.steps.extend_from_within(steps.clone());
        Ok(())
    }

    /// The texts of all the trees, with nothing between them.
    pub fn texts(&self, labels: &Labels) -> String {
        let (mut texts, mut text, mut depth) = (String::new(), Text::default(), 0usize);
        for &step in &self.steps {
            if let Step::Child { label, .. } = step {
                text.open(labels.bytes(label));
                depth += 1;
            }
            if !matches!(step, Step::Child { inner: true, .. }) {
                text.close();
                depth -= 1;
            }
            if depth == 0 {
                texts += &std::mem::take(&mut text).finish();
            }
        }
        texts
    }
}
