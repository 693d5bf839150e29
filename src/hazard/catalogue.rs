//! The criteria that are built in.

use std::sync::{Arc, LazyLock};

use super::families::*;
use super::property::Crop;
use super::schemes::{DangerZones, Debris, Product};
use super::{Band, Body, Build, Criterion, FilledVehicle, Fit, HazardLaw, Person, Vehicle};

const ANY: f32 = f32::INFINITY;

pub fn built_in() -> &'static [Arc<Criterion>] {
    static ALL: LazyLock<Vec<Arc<Criterion>>> =
        LazyLock::new(|| [people(), vehicles(), schemes(), losses()].into_iter().flatten().map(Arc::new).collect());
    &ALL
}

#[rustfmt::skip]
fn people() -> Vec<Criterion> {
    let adult = |fit| Person { fit, ..Person::ADULT };
    let child = |fit| Person { fit, ..Person::CHILD };
    let (real, sliding, sliding_real) = (Fit::Toppling(7.867, 0.462), Fit::Sliding(7.975, 0.018), Fit::Sliding(10.253, 0.139));
    let bodies = [
        ("adult", "An adult", Person::ADULT),
        ("child", "A child", Person::CHILD),
        ("adult_real", "An adult who braces", adult(real)),
        ("child_real", "A child who braces", child(real)),
        ("adult_sliding", "An adult, by slipping", adult(sliding)),
        ("child_sliding", "A child, by slipping", child(sliding)),
        ("adult_sliding_real", "An adult who braces, by slipping", adult(sliding_real)),
        ("child_sliding_real", "A child who braces, by slipping", child(sliding_real)),
        ("adult_leaning", "An adult who leans", Person { height: 1.77, mass: 75.1, build: Build::European, ..adult(Fit::Leaning) }),
        ("keller_mitsch", "An adult (Keller and Mitsch)", adult(Fit::KellerMitsch)),
        ("abt", "An adult (Abt)", adult(Fit::Abt)),
        ("karvonen", "An adult (Karvonen)", adult(Fit::Karvonen(0.004, 0.2))),
        ("karvonen_good", "An adult in good conditions (Karvonen)", adult(Fit::Karvonen(0.006, 0.3))),
        ("karvonen_poor", "An adult in poor conditions (Karvonen)", adult(Fit::Karvonen(0.002, 0.1))),
    ];
    let mut all: Vec<_> = bodies.into_iter().map(|(name, label, person)| {
        let who = if person.height < 1.5 { "A seven-year-old" } else { "An adult" };
        Body::Person(person).criterion(name, label, &format!("{who} of {} m and {} kg", person.height, person.mass))
    }).collect();
    let limits = |product, depth| HazardLaw::Product(Product { product, depth, ramps: false });
    all.push(COX.criterion("cox", "An adult (Cox)", "An adult", limits(1.2, 1.2)).sized([1.71, 0.3]));
    all.push(COX_CHILD.criterion("cox_child", "A child (Cox)", "A child", limits(0.6, 0.5)).sized([1.26, 0.3]));
    all
}

/// The papers omit most sizes and masses. These are the makers' figures as we recall them.
#[rustfmt::skip]
fn vehicles() -> Vec<Criterion> {
    let (accord, q7) = (Vehicle::HONDA_ACCORD, Vehicle::AUDI_Q7);
    let across = |vehicle, alpha, beta| Body::Vehicle(Vehicle { alpha, beta, across: true, ..vehicle });
    let shu = |size, mass, alpha, beta| Body::Vehicle(Vehicle::from_maker(size, mass, alpha, beta));
    let filled = |length, height, fits| Body::Filled(FilledVehicle { length, height, fits });
    let bodies = [
        ("car", "A car", "A Honda Accord", Body::Vehicle(accord)),
        ("suv", "An SUV", "An Audi Q7", Body::Vehicle(q7)),
        ("car_across", "A car across the flow", "A Honda Accord, side on", across(accord, 0.492, -0.344)),
        ("suv_across", "An SUV across the flow", "An Audi Q7, side on", across(q7, 0.367, -0.451)),
        ("focus", "A Ford Focus", "A Ford Focus", shu([4.34, 1.84, 1.5], 1300.0, 0.5, -0.178)),
        ("transit", "A Ford Transit", "A Ford Transit van", shu([4.86, 1.97, 2.07], 1700.0, 0.227, -0.764)),
        ("xc90", "A Volvo XC90", "A Volvo XC90", shu([4.8, 1.9, 1.78], 2100.0, 0.394, -0.63)),
        ("pajero", "A flooded Pajero", "A Mitsubishi Pajero, full of water", filled(4.9, 1.87, [[1.492, -0.731], [0.737, 0.532]])),
        ("m5", "A flooded BMW M5", "A BMW M5, full of water", filled(4.86, 1.47, [[1.116, -0.558], [0.816, 0.264]])),
        ("mini", "A flooded Mini", "A Mini Cooper, full of water", filled(3.7, 1.417, [[1.225, -0.708], [0.932, 0.121]])),
    ];
    let classes = [
        ("arr_small", "A small car (ARR)", "A car under 4.3 m and 1,250 kg", 0.3, 0.3, [1.45, 4.0]),
        ("arr_large", "A large car (ARR)", "A car over 4.3 m and 1,250 kg", 0.45, 0.4, [1.48, 4.9]),
        ("arr_4wd", "A large 4WD (ARR)", "A four-wheel drive over 4.5 m and 2,000 kg", 0.6, 0.5, [1.8, 5.0]),
    ];
    let bodies = bodies.map(|(name, label, subject, body)| body.criterion(name, label, subject));
    let classes = classes.map(|(name, label, subject, product, depth, size)| {
        ARR.criterion(name, label, subject, HazardLaw::Product(Product { product, depth, ramps: true })).sized(size)
    });
    bodies.into_iter().chain(classes).collect()
}

#[rustfmt::skip]
fn schemes() -> Vec<Criterion> {
    let defra = |name, label, factors| DEFRA.criterion(name, label, "People", HazardLaw::Defra(Debris(factors)));
    let bands = |family: Family, name, label, bands: &[Band]| family.criterion(name, label, "People and property", HazardLaw::Bands(bands.into()));
    let chart = |name, subject: &str, curves, depth, speed| {
        let law = HazardLaw::Zones(Box::new(DangerZones::new(curves, depth, speed)));
        USBR_ZONES.criterion(name, &format!("USBR danger to {}", subject.to_lowercase()), subject, law)
    };
    vec![
        defra("defra", "UK hazard rating", [0.5, 1.0, 1.0]),
        defra("defra_pasture", "UK hazard rating, for pasture", [0.0, 0.0, 0.5]),
        defra("defra_woodland", "UK hazard rating, for woodland", [0.0, 0.5, 1.0]),
        defra("defra_urban", "UK hazard rating, for towns", [0.0, 1.0, 1.0]),
        bands(AIDR, "aidr", "Australian hazard class", &[
            Band(0.3, 2.0, 0.3), Band(0.5, 2.0, 0.6), Band(1.2, 2.0, 0.6), Band(2.0, 2.0, 1.0), Band(4.0, 4.0, 4.0),
        ]),
        bands(SPAIN, "spain", "Spanish zone of serious harm", &[Band(1.0, 1.0, 0.5)]),
        bands(SWISS, "swiss", "Swiss intensity", &[Band(0.5, ANY, 0.5), Band(2.0, ANY, 2.0)]),
        bands(USBR_SEVERITY, "usbr", "USBR severity", &[Band(ANY, ANY, 4.6)]),
        chart("usbr_adult", "Adults", [&[3.1671, -1.0323, 0.1241, -0.0053], &[4.633, -0.2374, -0.1888, 0.0282, -0.0011]], 5.0, 12.0),
        chart("usbr_child", "Children", [&[1.5994, -0.6786, 0.0726], &[3.0475, -0.2936, -0.7657, 0.3337, -0.0526, 0.0029]], 4.0, 8.0),
        chart("usbr_car", "Cars", [&[2.0311, -0.0904, -0.0009, 0.0002], &[3.0877, -0.1036, -0.0056, 0.0004]], 4.0, 16.0),
        chart("usbr_house", "Houses", [&[3.076, -0.0809, -0.0121, 0.0004], &[5.9005, 0.0206, -0.0276, 0.0007]], 10.0, 25.0),
        chart("usbr_mobile_home", "Mobile homes", [&[1.9458, -0.0308, -0.0007], &[2.5373, -0.0262, -0.0009]], 3.0, 16.0),
    ]
}

fn losses() -> Vec<Criterion> {
    vec![
        BUILDING.criterion("building", "Damage to a building", "A building", HazardLaw::Building),
        COLLAPSE.criterion("collapse", "Collapse of a house", "A masonry house", HazardLaw::Collapse),
        CROP.criterion("rice", "Loss of rice", "A field of rice", HazardLaw::Crop(Crop::RICE)),
        CROP.criterion("cotton", "Loss of cotton", "A field of cotton", HazardLaw::Crop(Crop::COTTON)),
        MORTALITY.criterion("mortality", "Mortality", "People who have not left", HazardLaw::Mortality),
    ]
}
