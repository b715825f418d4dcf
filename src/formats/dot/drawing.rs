//! The nodes and arrows that a DOT file draws, with running defaults applied as Graphviz does.

use super::look::Look;
use super::syntax::{End, Id, Scope, Statement};
use crate::automata::{Budget, Limit};
use indexmap::IndexMap;

pub struct Node<'a> {
    pub id: &'a Id<'a>,
    pub look: Look<'a>,
}

pub struct Arrow<'a> {
    pub from: usize,
    pub to: usize,
    pub label: Option<&'a Id<'a>>,
    pub is_visible: bool,
    pub offset: usize,
}

#[derive(Default)]
pub struct Drawing<'a> {
    pub nodes: IndexMap<&'a str, Node<'a>>,
    pub arrows: Vec<Arrow<'a>>,
    pub attributes: IndexMap<&'a str, &'a Id<'a>>,
}

#[derive(Clone, Copy, Default)]
struct Defaults<'a> {
    node: Look<'a>,
    edge: Look<'a>,
}

impl<'a> Drawing<'a> {
    pub fn of(statements: &'a [Statement<'a>], budget: &Budget) -> Result<Drawing<'a>, Limit> {
        let mut drawing = Drawing::default();
        drawing.draw(statements, Defaults::default(), budget)?;
        Ok(drawing)
    }

    /// Returns the nodes that `statements` mention.
    fn draw(
        &mut self,
        statements: &'a [Statement<'a>],
        mut defaults: Defaults<'a>,
        budget: &Budget,
    ) -> Result<Vec<usize>, Limit> {
        let mut mentioned = Vec::new();
        for statement in statements {
            match statement {
                Statement::Defaults(Scope::Node, list) => defaults.node = defaults.node.with(list),
                Statement::Defaults(Scope::Edge, list) => defaults.edge = defaults.edge.with(list),
                Statement::Defaults(Scope::Graph, list) => {
                    self.attributes.extend(list.iter().map(|(key, value)| (&*key.text, value)));
                }
                Statement::Chain { offset, ends, attributes } => {
                    let mut groups = Vec::new();
                    for end in ends {
                        groups.push(match end {
                            End::Nodes(ids) => {
                                ids.iter().map(|id| self.mention(id, defaults.node)).collect()
                            }
                            End::Subgraph(inner) => self.draw(inner, defaults, budget)?,
                        });
                    }
                    if let [End::Nodes(_)] = ends[..] {
                        let size: usize = attributes.iter().map(|(_, v)| 1 + v.text.len()).sum();
                        for &node in &groups[0] {
                            budget.tick(size)?;
                            self.nodes[node].look = self.nodes[node].look.with(attributes);
                        }
                    }
                    let look = defaults.edge.with(attributes);
                    for pair in groups.windows(2) {
                        self.connect(&pair[0], &pair[1], look, *offset, budget)?;
                    }
                    mentioned.extend(groups.into_iter().flatten());
                }
            }
        }
        mentioned.sort_unstable();
        mentioned.dedup();
        Ok(mentioned)
    }

    /// Defaults count only where a node is first mentioned.
    fn mention(&mut self, id: &'a Id<'a>, look: Look<'a>) -> usize {
        let entry = self.nodes.entry(&id.text);
        let index = entry.index();
        entry.or_insert(Node { id, look });
        index
    }

    fn connect(
        &mut self,
        tails: &[usize],
        heads: &[usize],
        look: Look<'a>,
        offset: usize,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let label = look.label.filter(|label| !label.text.is_empty()).or(look.side_label);
        let arrow = |from, to| Arrow { from, to, label, is_visible: !look.is_invisible, offset };
        for &tail in tails {
            budget.tick(8 * heads.len())?;
            budget.check_size(0, 8 * size_of::<Arrow>() * (self.arrows.len() + heads.len()))?;
            for &head in heads {
                match look.direction {
                    "back" => self.arrows.push(arrow(head, tail)),
                    "both" => self.arrows.extend([arrow(tail, head), arrow(head, tail)]),
                    _ => self.arrows.push(arrow(tail, head)),
                }
            }
        }
        Ok(())
    }
}
