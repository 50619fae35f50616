//! §12, "Examples of rows": a labeled tree as Newick, written as its nodes open and close.

pub fn escaped(label: &[u8]) -> String {
    let mut text = String::new();
    for &byte in label {
        if byte.is_ascii_alphanumeric() {
            text.push(char::from(byte));
        } else {
            text += &format!("%{byte:02x}");
        }
    }
    text
}

struct OpenNode {
    text: String,
    has_children: bool,
}

#[derive(Default)]
pub struct Text {
    text: String,
    open: Vec<OpenNode>,
}

impl Text {
    pub fn open(&mut self, label: &[u8]) {
        self.open_with_text(escaped(label));
    }

    /// Opens a node whose own text is written as it is.
    pub fn open_with_text(&mut self, text: String) {
        if let Some(parent) = self.open.last_mut() {
            self.text.push(if parent.has_children { ',' } else { '(' });
            parent.has_children = true;
        }
        self.open.push(OpenNode { text, has_children: false });
    }

    /// An inner node that got no children is written as the leaf that it is.
    pub fn close(&mut self) {
        let Some(node) = self.open.pop() else { return };
        if node.has_children {
            self.text.push(')');
        }
        self.text += &node.text;
    }

    pub fn finish(self) -> String {
        self.text + ";"
    }
}
