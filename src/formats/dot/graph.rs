//! The nodes and arrows that a DOT file draws, with running defaults applied as Graphviz does.

use super::attributes::DotAttributes;
use super::syntax::{DefaultsTarget, DotId, DotStatement, EdgeEnd};
use crate::automata::{Budget, Limit, sorted_set};
use indexmap::IndexMap;

pub struct DotNode<'a> {
    pub id: &'a DotId<'a>,
    pub attributes: DotAttributes<'a>,
}

pub struct DotEdge<'a> {
    pub from: usize,
    pub to: usize,
    pub label: Option<&'a DotId<'a>>,
    pub is_tex: bool,
    pub has_symbol_font: bool,
    pub is_visible: bool,
    pub has_head: bool,
    pub offset: usize,
}

#[derive(Default)]
pub struct DotGraph<'a> {
    pub nodes: IndexMap<&'a str, DotNode<'a>>,
    pub arrows: Vec<DotEdge<'a>>,
    pub attributes: IndexMap<&'a str, &'a DotId<'a>>,
}

#[derive(Clone, Copy, Default)]
struct DotDefaults<'a> {
    node: DotAttributes<'a>,
    edge: DotAttributes<'a>,
}

impl<'a> DotGraph<'a> {
    pub fn of(statements: &'a [DotStatement<'a>], budget: &Budget) -> Result<DotGraph<'a>, Limit> {
        let mut drawing = DotGraph::default();
        drawing.draw(statements, DotDefaults::default(), budget)?;
        Ok(drawing)
    }

    /// Returns the nodes that `statements` mention.
    fn draw(
        &mut self,
        statements: &'a [DotStatement<'a>],
        mut defaults: DotDefaults<'a>,
        budget: &Budget,
    ) -> Result<Vec<usize>, Limit> {
        let mut mentioned = Vec::new();
        for statement in statements {
            match statement {
                DotStatement::Defaults(DefaultsTarget::Node, list) => {
                    defaults.node = defaults.node.with(list)
                }
                DotStatement::Defaults(DefaultsTarget::Edge, list) => {
                    defaults.edge = defaults.edge.with(list)
                }
                DotStatement::Defaults(DefaultsTarget::Graph, list) => {
                    self.attributes.extend(list.iter().map(|(key, value)| (&*key.text, value)));
                }
                DotStatement::Chain { offset, ends, attributes } => {
                    let mut groups = Vec::new();
                    for end in ends {
                        groups.push(match end {
                            EdgeEnd::Nodes(ids) => {
                                ids.iter().map(|id| self.mention(id, defaults.node)).collect()
                            }
                            EdgeEnd::Subgraph(inner) => self.draw(inner, defaults, budget)?,
                        });
                    }
                    if let [EdgeEnd::Nodes(_)] = ends[..] {
                        let size: usize = attributes.iter().map(|(_, v)| 1 + v.text.len()).sum();
                        for &node in &groups[0] {
                            budget.tick(size)?;
                            self.nodes[node].attributes =
                                self.nodes[node].attributes.with(attributes);
                        }
                    }
                    let attributes = defaults.edge.with(attributes);
                    for pair in groups.windows(2) {
                        self.connect(&pair[0], &pair[1], attributes, *offset, budget)?;
                    }
                    mentioned.extend(groups.into_iter().flatten());
                }
            }
        }
        Ok(sorted_set(mentioned))
    }

    /// Defaults count only where a node is first mentioned.
    fn mention(&mut self, id: &'a DotId<'a>, attributes: DotAttributes<'a>) -> usize {
        let entry = self.nodes.entry(&id.text);
        let index = entry.index();
        entry.or_insert(DotNode { id, attributes });
        index
    }

    fn connect(
        &mut self,
        tails: &[usize],
        heads: &[usize],
        attributes: DotAttributes<'a>,
        offset: usize,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let written = attributes.label.filter(|label| !label.text.trim().is_empty());
        let label = attributes.tex_label.or(written).or(attributes.side_label).or(attributes.label);
        let has_head = match attributes.direction {
            "none" => false,
            "back" | "both" => true,
            _ => !attributes.is_headless,
        };
        let arrow = |from, to| DotEdge {
            from,
            to,
            label,
            is_tex: attributes.tex_label.is_some(),
            has_symbol_font: attributes.has_symbol_font,
            is_visible: !attributes.is_invisible,
            has_head,
            offset,
        };
        for &tail in tails {
            budget.tick(heads.len().saturating_mul(8))?;
            let count = self.arrows.len() + heads.len();
            budget.check_size(0, count.saturating_mul(8 * size_of::<DotEdge>()))?;
            for &head in heads {
                match attributes.direction {
                    "back" => self.arrows.push(arrow(head, tail)),
                    "both" => self.arrows.extend([arrow(tail, head), arrow(head, tail)]),
                    _ => self.arrows.push(arrow(tail, head)),
                }
            }
        }
        Ok(())
    }
}
