//! §3: writing a tree in Newick.

/// Writes the tree in which `children[node]` lists a node's children in order.
pub fn write(children: &[Vec<usize>], root: usize, label: impl Fn(usize) -> String) -> String {
    let mut text = String::new();
    // Each open node, and how many of its children are written.
    let mut open = vec![(root, 0)];
    while let Some((node, done)) = open.pop() {
        if let Some(&child) = children[node].get(done) {
            text.push(if done == 0 { '(' } else { ',' });
            open.push((node, done + 1));
            open.push((child, 0));
        } else {
            if done > 0 {
                text.push(')');
            }
            text += &label(node);
        }
    }
    text + ";"
}
