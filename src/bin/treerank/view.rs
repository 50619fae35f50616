//! What the commands need of a tree beyond its family.

use treerank::{
    BinaryTree, DaryTree, IncreasingTree, LabeledTree, OrderedTree, Permutation, Phylogeny, Result,
    RootedTree, Tree, Twintree,
};

/// The label of a node in a picture.
#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    None,
    Number(u32),
    /// A child that is absent, drawn to tell left from right.
    Absent,
}

pub trait View: Sized + 'static {
    /// The trees that show it: two for a twintree, and otherwise one.
    fn pictures(&self) -> Result<Vec<Tree<Label>>>;

    /// The height and the number of leaves of the first picture.
    fn height_and_width(&self) -> Result<(usize, usize)> {
        let tree = self.pictures()?.swap_remove(0);
        let absent = tree.iter().filter(|&&label| label == Label::Absent).count();
        Ok((tree.shape().height(), tree.shape().leaf_count() - absent))
    }

    /// The tree as a phylogeny, if that is what it is.
    fn as_phylogeny(&self) -> Option<&Phylogeny> {
        None
    }

    /// A phylogeny as this type, if that is what this type is.
    fn from_phylogeny(_: Phylogeny) -> Option<Self> {
        None
    }
}

fn bare(shape: OrderedTree) -> Result<Vec<Tree<Label>>> {
    let labels = vec![Label::None; shape.node_count()];
    Ok(vec![Tree::new(shape, labels)?])
}

macro_rules! view {
    ($($tree:ident: |$own:ident| $pictures:expr;)*) => {$(
        impl View for $tree {
            fn pictures(&self) -> Result<Vec<Tree<Label>>> {
                let $own = self;
                $pictures
            }
        }
    )*};
}

view! {
    OrderedTree: |tree| bare(tree.clone());
    BinaryTree: |tree| bare(tree.to_ordered());
    DaryTree: |tree| bare(tree.to_ordered());
    LabeledTree: |tree| Ok(vec![tree.to_tree().map(Label::Number)]);
    RootedTree: |tree| Ok(vec![tree.to_tree().map(Label::Number)]);
    Permutation: |order| {
        // Its increasing tree, in which node k is item k − 1.
        let tree = IncreasingTree::from_permutation(order)?.to_tree();
        Ok(vec![tree.map(|node| node.checked_sub(1).map_or(Label::None, Label::Number))])
    };
    Twintree: |twins| {
        let limits = treerank::Limits::new().with(treerank::Limit::Nodes, usize::MAX);
        let picture = |tree: usize| Tree::unfold_with_limits(twins.roots()[tree], limits, |node: u32| {
            let Some(index) = node.checked_sub(1) else { return (Label::Absent, Vec::new()) };
            let children = &twins.links()[index as usize][2 * tree..][..2];
            (Label::Number(node), if children == [0, 0] { Vec::new() } else { children.into() })
        });
        Ok(vec![picture(0)?, picture(1)?])
    };
}

impl View for IncreasingTree {
    fn pictures(&self) -> Result<Vec<Tree<Label>>> {
        Ok(vec![self.to_tree().map(Label::Number)])
    }

    fn height_and_width(&self) -> Result<(usize, usize)> {
        Ok((self.height(), self.width()))
    }
}

impl View for Phylogeny {
    fn pictures(&self) -> Result<Vec<Tree<Label>>> {
        let (shape, leaves) = self.split();
        let mut leaves = leaves.into_iter();
        let label = |degree| {
            if degree == 0 { leaves.next().map_or(Label::None, Label::Number) } else { Label::None }
        };
        Ok(vec![Tree::new(shape.to_ordered(), shape.degrees().map(label).collect())?])
    }

    fn as_phylogeny(&self) -> Option<&Phylogeny> {
        Some(self)
    }

    fn from_phylogeny(tree: Phylogeny) -> Option<Self> {
        Some(tree)
    }
}
