//! Where a picture puts its nodes, in centimetres with y growing upwards. Only plain coordinates
//! and `right of`, `right=of` and their like are followed.

pub type Centimetres = (f64, f64);

/// TikZ's default, between the centres or the rims of neighbours.
const NODE_DISTANCE: f64 = 1.0;
/// The default `minimum size` of a state: 2.5 em at 10 points.
const STATE_DIAMETER: f64 = 0.88;

const CENTIMETRES_PER_UNIT: [(&str, f64); 6] =
    [("cm", 1.0), ("mm", 0.1), ("in", 2.54), ("pt", 0.03515), ("em", 0.3515), ("ex", 0.151)];

pub fn length(text: &str) -> Option<f64> {
    let text = text.trim();
    let in_unit = |&(unit, size): &(&str, f64)| Some((text.strip_suffix(unit)?, size));
    let (number, size) = CENTIMETRES_PER_UNIT.iter().find_map(in_unit).unwrap_or((text, 1.0));
    Some(number.trim().parse::<f64>().ok()? * size)
}

/// `2cm`, or `1cm and 2cm` with the vertical distance first.
fn distances(text: &str) -> Option<Centimetres> {
    let (vertical, horizontal) = text.split_once("and").unwrap_or((text, text));
    length(horizontal).zip(length(vertical))
}

/// `1, 2` or `30:2cm`.
pub fn coordinates(text: &str) -> Option<Centimetres> {
    if let Some((x, y)) = text.split_once(',') {
        return length(x).zip(length(y));
    }
    let (angle, radius) = text.split_once(':')?;
    let angle = angle.trim().parse::<f64>().ok()?.to_radians();
    length(radius).map(|radius| (radius * libm::cos(angle), radius * libm::sin(angle)))
}

/// The options of a scope that affect its nodes' positions.
#[derive(Clone, Copy, Default)]
pub struct Spacing {
    node_distance: Option<Centimetres>,
    is_on_grid: bool,
    scale: Option<f64>,
    origin: Centimetres,
}

impl Spacing {
    pub fn set(&mut self, key: &str, value: &str) {
        match key {
            "node distance" => self.node_distance = distances(value),
            "on grid" => self.is_on_grid = value != "false",
            "scale" => self.scale = value.parse().ok(),
            _ => {}
        }
    }

    /// For the inside of a scope that has this `placement`.
    pub fn shifted(self, placement: &NodePlacement) -> Spacing {
        let origin = (self.origin.0 + placement.shift.0, self.origin.1 + placement.shift.1);
        Spacing { origin, ..self }
    }
}

#[derive(Clone, Default)]
enum PlaceReference {
    #[default]
    Origin,
    /// The text in the parentheses after `at`.
    At(String),
    /// `right of=node`
    FromCentre { direction: Centimetres, node: String },
    /// `right=2cm of node`
    FromRim { direction: Centimetres, distance: Option<Centimetres>, node: String },
}

#[derive(Clone, Default)]
pub struct NodePlacement {
    reference: PlaceReference,
    shift: Centimetres,
}

impl NodePlacement {
    pub fn set(&mut self, key: &str, value: &str) {
        match key {
            "at" => self.reference = PlaceReference::At(value.trim_matches(['(', ')']).to_owned()),
            "xshift" => self.shift.0 += length(value).unwrap_or(0.0),
            "yshift" => self.shift.1 += length(value).unwrap_or(0.0),
            _ => {}
        }
        if let Some(direction) = key.strip_suffix(" of").and_then(direction) {
            self.reference = PlaceReference::FromCentre { direction, node: value.to_owned() };
        } else if let Some((direction, (distance, node))) =
            direction(key).zip(value.split_once("of"))
        {
            let node = node.trim().to_owned();
            self.reference =
                PlaceReference::FromRim { direction, distance: distances(distance), node };
        }
    }

    /// The text after `at`, if the node is put exactly there.
    pub fn exactly_at(&self) -> Option<&str> {
        match &self.reference {
            PlaceReference::At(place) if self.shift == (0.0, 0.0) => Some(place),
            _ => None,
        }
    }

    pub fn position(
        &self,
        spacing: &Spacing,
        position_of: impl Fn(&str) -> Option<Centimetres>,
    ) -> Option<Centimetres> {
        let usual = spacing.node_distance.unwrap_or((NODE_DISTANCE, NODE_DISTANCE));
        let beside = |node: &str, direction: Centimetres, distance: Centimetres| {
            let (x, y) = position_of(node)?;
            Some((x + direction.0 * distance.0, y + direction.1 * distance.1))
        };
        let (x, y) = match &self.reference {
            PlaceReference::Origin => spacing.origin,
            PlaceReference::At(place) => match coordinates(place) {
                Some((x, y)) => {
                    let scale = spacing.scale.unwrap_or(1.0);
                    (spacing.origin.0 + scale * x, spacing.origin.1 + scale * y)
                }
                None => position_of(place)?,
            },
            PlaceReference::FromCentre { direction, node } => {
                let slant = libm::hypot(direction.0, direction.1);
                beside(node, *direction, (usual.0 / slant, usual.1 / slant))?
            }
            PlaceReference::FromRim { direction, distance, node } => {
                let (across, up) = distance.unwrap_or(usual);
                let rims = if spacing.is_on_grid { 0.0 } else { STATE_DIAMETER };
                beside(node, *direction, (across + rims, up + rims))?
            }
        };
        Some((x + self.shift.0, y + self.shift.1))
    }
}

fn direction(words: &str) -> Option<Centimetres> {
    Some(match words {
        "right" => (1.0, 0.0),
        "left" => (-1.0, 0.0),
        "above" => (0.0, 1.0),
        "below" => (0.0, -1.0),
        "above right" => (1.0, 1.0),
        "above left" => (-1.0, 1.0),
        "below right" => (1.0, -1.0),
        "below left" => (-1.0, -1.0),
        _ => return None,
    })
}

/// The first and last angle in degrees, and the radius if it is plain, from `0:270:1cm`.
pub fn arc_shape(shape: &str) -> Option<([f64; 2], Option<f64>)> {
    let [first, last, radius] = shape.split(':').collect::<Vec<_>>()[..] else { return None };
    Some(([first.trim().parse().ok()?, last.trim().parse().ok()?], length(radius)))
}

/// The degrees that an arc turns, from `0:270:1cm` or from its options.
pub fn sweep(shape: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    if let Some(([first, last], _)) = arc_shape(shape) {
        return Some(last - first);
    }
    let angle = |key: &str| {
        let mut options = shape.split(',').filter_map(|option| option.split_once('='));
        number(options.find(|(name, _)| name.trim() == key)?.1)
    };
    angle("delta angle").or_else(|| Some(angle("end angle")? - angle("start angle")?))
}
