//! What is said of each family of criteria: its source, limits, range and legend.

use super::criterion::{Size, Tested};
use super::{Band, Body, ClassInfo, Criterion, CriterionInfo, Fit, Group, HazardLaw, Need};

#[derive(Clone, Copy)]
pub struct Family {
    group: Group,
    source: &'static str,
    limits: &'static str,
    /// The least and greatest depth (m), the greatest speed (m/s), and where those come from.
    tested: Option<([f32; 2], f32, &'static str)>,
    /// Each class's least value, name and label.
    classes: &'static [(f32, &'static str, &'static str)],
}

const OURS: &str = "our assumption";
const RECALLED: &str = "unconfirmed";

/// Only the mark at 1 comes from the papers; the halfway mark is ours.
const XIA_PEOPLE: Family = Family {
    group: Group::People,
    source: "Toppling by Xia et al. (2018), eq. 3. The depth term is ours, with the limits of Cox et al. (2010).",
    limits: "Fitted to people or model bodies on firm, level ground. Debris, holes, cold, darkness and frailty all make \
             real floodwater more dangerous.",
    tested: Some(([0.2, 1.2], 3.0, OURS)),
    classes: &[
        (0.0, "caution", "Take care"),
        (0.5, "danger", "Hard to stay standing"),
        (1.0, "extreme", "Swept away, or too deep"),
    ],
};

const WATERTIGHT: Family = Family {
    group: Group::Vehicles,
    source: "Sliding by Xia et al. (2018), eq. 4, with the fits of Xia et al. (2014) and Shu et al. (2011). The depth \
             term is ours: the depth at which the vehicle floats.",
    limits: "Fitted to a scale model that is parked and watertight on a level road. Its size, floating depth and buoyancy \
             are ours or unconfirmed, as are the fits across the flow. An engine can stall in far less water.",
    tested: Some(([0.15, 0.7], 6.0, OURS)),
    classes: &[
        (0.0, "caution", "Take care"),
        (0.5, "danger", "Losing grip"),
        (1.0, "extreme", "Swept away, or afloat"),
    ],
};

const FILLED: Family = Family {
    source: "Sliding by Xia, Teo, Lin and Falconer (2011). The depth term is ours: the height of the roof.",
    limits: "The vehicle is taken to fill at once, and never floats: prefer a watertight one. The result hangs on a \
             density that is known only for the Mini, and the other heights are ours, from the makers' figures.",
    tested: Some(([0.3, 4.0], 6.0, OURS)),
    classes: &[
        (0.0, "caution", "Take care"),
        (0.5, "danger", "Losing grip"),
        (1.0, "extreme", "Swept away, or covered"),
    ],
    ..WATERTIGHT
};

pub const COX: Family = Family {
    source: "Cox et al. (2010), as Xia et al. (2018) compute it: depth × speed / 1.2, and 1 from 1.2 m or 3 m/s.",
    limits: "For healthy adults in good conditions. It jumps at its limits of depth and speed.",
    tested: None,
    classes: &[
        (0.0, "low", "Low hazard"),
        (0.6 / 1.2, "moderate", "Moderate hazard"),
        (0.8 / 1.2, "significant", "Significant hazard"),
        (1.0, "extreme", "Extreme hazard"),
    ],
    ..XIA_PEOPLE
};

pub const COX_CHILD: Family = Family {
    source: "Cox et al. (2010): depth × speed / 0.6, and 1 from 0.5 m or 3 m/s. The 0.6 is unconfirmed.",
    limits: "Not for infants or frail people, whom any flow endangers. It jumps at its limits of depth and speed.",
    classes: &[
        (0.0, "low", "Low hazard"),
        (0.4 / 0.6, "significant", "Significant hazard"),
        (1.0, "extreme", "Extreme hazard"),
    ],
    ..COX
};

pub const ARR: Family = Family {
    source: "Shand et al. (2011), Australian Rainfall and Runoff, Project 10. The scale below its limits is ours.",
    limits: "Draft limits for parked vehicles. Any water over 3 m/s is beyond them.",
    tested: None,
    ..WATERTIGHT
};

const SCHEME: Family = Family {
    group: Group::Schemes,
    source: "Your own table of depth and speed.",
    limits: "A convention, and no law of physics. A thin, fast film can pass a limit on speed.",
    tested: None,
    classes: &[],
};

pub const DEFRA: Family = Family {
    source: "Defra and the Environment Agency, FD2321 and FD2320: depth × (speed + 0.5) + a debris factor.",
    limits: "The last class begins at 2.0, as in FD2320; FD2321 has 2.5. Over 2 m/s we take the greatest debris factor at \
             any depth, which not every program does.",
    classes: &[
        (0.0, "caution", "Caution"),
        (0.75, "some", "Danger for some"),
        (1.25, "most", "Danger for most"),
        (2.0, "all", "Danger for all"),
    ],
    ..SCHEME
};

pub const AIDR: Family = Family {
    source: "Australian Institute for Disaster Resilience, Guideline 7-3.",
    classes: &[
        (1.0, "H1", "H1: the least hazard"),
        (2.0, "H2", "H2: small vehicles"),
        (3.0, "H3", "H3: vehicles, children, the elderly"),
        (4.0, "H4", "H4: all vehicles and people"),
        (5.0, "H5", "H5: weak buildings may fail"),
        (6.0, "H6", "H6: any building may fail"),
    ],
    ..SCHEME
};

pub const SPAIN: Family = Family {
    source: "Spain's Royal Decree 9/2008: over 1 m, 1 m/s or 0.5 m²/s.",
    classes: &[(1.0, "below", "Below the limits"), (2.0, "serious", "Serious harm")],
    ..SCHEME
};

pub const SWISS: Family = Family {
    source: "The Swiss classes of intensity: depth, or depth × speed, over 0.5 and over 2.",
    limits: "A Swiss hazard map also weighs how often the flood comes, which this leaves out.",
    classes: &[(1.0, "low", "Low intensity"), (2.0, "medium", "Medium intensity"), (3.0, "high", "High intensity")],
    ..SCHEME
};

pub const USBR_SEVERITY: Family = Family {
    source: "US Bureau of Reclamation, DSO-99-06: medium severity over 4.6 m²/s.",
    limits: "Its high severity, where nothing is left standing, is a matter of judgement and is not mapped.",
    classes: &[(1.0, "low", "Low severity"), (2.0, "medium", "Medium severity or more")],
    ..SCHEME
};

pub const USBR_ZONES: Family = Family {
    source: "US Bureau of Reclamation, ACER-11 (1988), by the polynomials that FLO-2D Software fitted to its charts.",
    limits: "The fits are second-hand, and we hold them level where they turn upward.",
    classes: &[(1.0, "low", "Low danger"), (2.0, "judgement", "A matter of judgement"), (3.0, "high", "High danger")],
    ..SCHEME
};

pub const BUILDING: Family = Family {
    group: Group::Losses,
    source: "Xia et al. (2018), eq. 5, with the classes of Falconer and Xia.",
    limits: "A mean over kinds of building, for a first estimate. The water inside is taken to be half as deep. It finds \
             no damage in water that is quite still: use a depth-damage curve for that.",
    tested: Some(([0.0, 4.0], 2.0, "the range that the paper quotes")),
    classes: &[
        (0.0, "some", "Some damage"),
        (0.5, "severe", "Severe damage"),
        (0.98, "irreparable", "Irreparable damage"),
    ],
};

pub const COLLAPSE: Family = Family {
    source: "Clausen and Clark (1990): from 2 m/s, partial damage at 3 m²/s and collapse at 7 m²/s.",
    limits: "For brick and masonry houses. Timber ones fail sooner, and scour and debris are left out.",
    tested: None,
    classes: &[(1.0, "wetting", "Wetting only"), (2.0, "partial", "Partial damage"), (3.0, "collapse", "Collapse")],
    ..BUILDING
};

pub const CROP: Family = Family {
    source: "Table 4.6 of Japan's manual of flood economics, which we scale up to one point of Xia et al. (2018).",
    limits: "Our calibration, and no published curve. It takes the greatest depth for the whole time under water, and \
             ignores the season.",
    tested: None,
    classes: &[
        (0.0, "light", "Under a quarter lost"),
        (0.25, "moderate", "Up to half lost"),
        (0.5, "heavy", "Over half lost"),
        (0.75, "ruinous", "Over three quarters lost"),
    ],
    ..BUILDING
};

pub const MORTALITY: Family = Family {
    source: "Jonkman et al. (2008). The classes are ours.",
    limits: "The share of those who stay that die, fitted to floods from breached dikes. Outside the zones of a breach \
             and of rapid rise, the fit explains little (R² = 0.09).",
    tested: Some(([0.0, 5.0], 10.0, OURS)),
    classes: &[(0.0, "low", "Under 1 in 100"), (0.01, "high", "Over 1 in 100"), (0.1, "extreme", "Over 1 in 10")],
    ..BUILDING
};

/// A person's depth (m) from front to back, for their drift. Our assumption.
const BODY_DEPTH: f32 = 0.3;
const CURVE_POINTS: u8 = 48;

impl Body {
    fn family(&self) -> (Family, &'static str) {
        let people = |source, tested: Option<_>| Family { source, tested: tested.or(XIA_PEOPLE.tested), ..XIA_PEOPLE };
        let person = match self {
            Self::Vehicle(_) => return (WATERTIGHT, "watertight"),
            Self::Filled(_) => return (FILLED, "filled"),
            Self::Person(person) => person,
        };
        let family = match person.fit {
            Fit::Toppling(..) => XIA_PEOPLE,
            Fit::Sliding(..) => people("Sliding by Xia et al. (2014); unconfirmed. The depth term is ours.", None),
            Fit::Leaning => people("Toppling of a leaning body, by Chen et al. (2019). The depth term is ours.", None),
            Fit::KellerMitsch => people(
                "The balance of forces of Keller and Mitsch (1993), from no experiment. The cylindrical body and the depth \
                 term are ours, and the friction (0.3) and drag (1.1) are those that they use for cars.",
                None,
            ),
            Fit::Abt => people(
                "Abt et al. (1989), for fit adults in a harness; its form is unconfirmed. The depth term is ours.",
                Some(([0.43, 1.2], 3.05, RECALLED)),
            ),
            Fit::Karvonen(..) => people(
                "Karvonen et al. (2000); the fits for good and poor conditions are unconfirmed. The depth term is ours.",
                Some(([0.3, 1.1], 2.75, RECALLED)),
            ),
        };
        (family, "person")
    }

    fn caveat(&self) -> Option<String> {
        let Self::Person(person) = self else { return None };
        let (heights, masses) = match person.fit {
            Fit::Abt | Fit::Karvonen(..) => (1.5..=1.95, 40.0..=100.0),
            _ => (1.1..=1.95, 18.0..=100.0),
        };
        (!heights.contains(&person.height) || !masses.contains(&person.mass)).then(|| {
            let ((low, high), (light, heavy)) = (heights.into_inner(), masses.into_inner());
            format!(
                "This body is outside the tested range, which we take as {low} to {high} m and {light} to {heavy} kg."
            )
        })
    }

    pub fn criterion(self, name: &str, label: &str, subject: &str) -> Criterion {
        let (law, size) = match self {
            Self::Person(person) => (HazardLaw::Stability(person.stability()), [person.height, BODY_DEPTH]),
            Self::Vehicle(vehicle) => {
                (HazardLaw::Stability(vehicle.sliding()), [vehicle.height, vehicle.along_the_flow()])
            }
            Self::Filled(vehicle) => (HazardLaw::Filled(vehicle), [vehicle.height, vehicle.length]),
        };
        let (family, formula) = self.family();
        let mut criterion = family.criterion(name, label, subject, law).sized(size);
        (criterion.info.caveat, criterion.info.formula, criterion.body) = (self.caveat(), Some(formula), Some(self));
        criterion
    }
}

impl Family {
    pub fn criterion(&self, name: &str, label: &str, subject: &str, law: HazardLaw) -> Criterion {
        let needs = match law {
            HazardLaw::Crop(_) => Some(Need::Duration),
            HazardLaw::Mortality => Some(Need::RiseRate),
            _ => None,
        };
        let range = match (self.tested, needs) {
            (Some(([low, high], speed, whose)), _) => {
                format!("It holds for depths of {low} to {high} m, and speeds to {speed} m/s ({whose}).")
            }
            (None, Some(Need::Duration)) => "It holds from one day under water; the rise to that is ours.".into(),
            (None, _) => "It is a set of limits, for any depth and speed.".into(),
        };
        let title = match (self.group, label.split_once(' ')) {
            (Group::People | Group::Vehicles, Some(("A" | "An", _))) => format!("Danger to a{}", &label[1..]),
            (Group::People | Group::Vehicles, _) => format!("Danger to {label}"),
            _ => label.to_owned(),
        };
        let curve = law.deepest().map(|deepest| {
            let depths = (1..=CURVE_POINTS).map(|step| 0.9999 * deepest * f32::from(step) / f32::from(CURVE_POINTS));
            depths.filter_map(|depth| Some([depth, law.critical_speed(depth)?])).collect()
        });
        let class =
            |&(from, name, label): &(f32, &str, &str)| ClassInfo { from, name: name.into(), label: label.into() };
        let info = CriterionInfo {
            name: name.into(),
            label: label.into(),
            title,
            group: self.group,
            subject: subject.into(),
            source: self.source.into(),
            limits: self.limits.into(),
            range,
            tested: self.tested.map(|(depth_m, speed_m_s, _)| Tested { depth_m, speed_m_s }),
            caveat: None,
            classes: self.classes.iter().map(class).collect(),
            needs,
            size: None,
            formula: None,
            curve: curve.unwrap_or_default(),
        };
        Criterion { info, law, body: None }
    }
}

impl Criterion {
    pub(super) fn sized(mut self, [height_m, length_m]: [f32; 2]) -> Self {
        self.info.size = Some(Size { height_m, length_m });
        self
    }

    /// A user's table, with one more class than it has bands.
    pub fn table(name: &str, label: &str, bands: Vec<Band>, classes: Vec<ClassInfo>) -> Self {
        let mut criterion = SCHEME.criterion(name, label, label, HazardLaw::Bands(bands));
        criterion.info.classes = classes;
        criterion
    }
}
