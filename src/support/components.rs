//! Strongly connected components, by Tarjan's algorithm on an explicit stack. Linear time.

use super::{Jagged, NONE};

pub(crate) struct Components {
    /// The component of each vertex.
    pub(crate) of: Vec<u32>,
    /// The vertices of each component. A component comes after all those that it reaches.
    pub(crate) members: Jagged<u32>,
}

impl Components {
    pub(crate) fn new(successors: &Jagged<u32>) -> Self {
        let count = successors.rows();
        let mut result = Self { of: vec![NONE; count], members: Jagged::default() };
        // A vertex's place in `open` serves as its visiting number.
        let mut lowest = vec![NONE; count];
        let mut open = Vec::new();
        let mut path = Vec::new();
        for root in 0..count {
            let mut entering = (lowest[root] == NONE).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    lowest[vertex] = open.len() as u32;
                    path.push((vertex, open.len(), successors[vertex].iter()));
                    open.push(vertex as u32);
                }
                let Some((vertex, place, rest)) = path.last_mut() else { break };
                let (vertex, place) = (*vertex, *place);
                match rest.next().map(|&next| next as usize) {
                    Some(next) if lowest[next] == NONE => entering = Some(next),
                    Some(next) if result.of[next] == NONE => {
                        lowest[vertex] = lowest[vertex].min(lowest[next]);
                    }
                    Some(_) => {}
                    None => {
                        path.pop();
                        if lowest[vertex] as usize == place {
                            result.close(open.drain(place..));
                        } else if let Some(&(parent, ..)) = path.last() {
                            lowest[parent] = lowest[parent].min(lowest[vertex]);
                        }
                    }
                }
            }
        }
        result
    }

    fn close(&mut self, members: impl Iterator<Item = u32>) {
        let component = self.members.rows() as u32;
        self.members.push_row(members.inspect(|&member| self.of[member as usize] = component));
    }
}
