//! The number of handles on each node.
//!
//! Counts lie in pages that are made on first use: few nodes ever have a handle, and those that
//! do are often neighbours.

use super::node::NodeId;

const PAGE: usize = 256;

#[derive(Default)]
pub(super) struct Handles {
    pages: Vec<Option<Box<[u32; PAGE]>>>,
}

impl Handles {
    #[inline]
    pub(super) fn hold(&mut self, id: NodeId) {
        let count = self.count(id);
        *count = count.checked_add(1).expect("too many handles on a node");
    }

    #[inline]
    pub(super) fn release(&mut self, id: NodeId) {
        *self.count(id) -= 1;
    }

    /// The inner nodes that have a handle.
    pub(super) fn held(&self) -> impl Iterator<Item = NodeId> {
        let pages = (0u32..).step_by(PAGE).zip(&self.pages);
        let pages = pages.filter_map(|(start, page)| Some((start..).zip(page.as_deref()?)));
        let held = pages.flatten().filter(|&(_, &count)| count > 0);
        held.map(|(id, _)| NodeId(id)).filter(|&id| id != NodeId::TERMINAL)
    }

    #[inline]
    fn count(&mut self, id: NodeId) -> &mut u32 {
        let page = id.index() / PAGE;
        if page >= self.pages.len() {
            self.pages.resize(page + 1, None);
        }
        &mut self.pages[page].get_or_insert_with(|| Box::new([0; PAGE]))[id.index() % PAGE]
    }
}
