//! §12, "Examples of rows": a labeled tree as Newick, written as its nodes open and close.

struct OpenNode {
    label: Vec<u8>,
    has_children: bool,
}

#[derive(Default)]
pub struct Text {
    text: String,
    open: Vec<OpenNode>,
}

impl Text {
    pub fn open(&mut self, label: &[u8]) {
        if let Some(parent) = self.open.last_mut() {
            self.text.push(if parent.has_children { ',' } else { '(' });
            parent.has_children = true;
        }
        self.open.push(OpenNode { label: label.to_vec(), has_children: false });
    }

    /// An inner node that got no children is written as the leaf that it is.
    pub fn close(&mut self) {
        let Some(node) = self.open.pop() else { return };
        if node.has_children {
            self.text.push(')');
        }
        for byte in node.label {
            if byte.is_ascii_alphanumeric() {
                self.text.push(char::from(byte));
            } else {
                self.text += &format!("%{byte:02x}");
            }
        }
    }

    pub fn finish(self) -> String {
        self.text + ";"
    }
}
