//! Share links. Those among the fixtures are of version 1, and must open in every later release.

use std::io::Write;

use base64::Engine;
use floodstep::scenario::{Link, examples};

use crate::version_1::{files, text};

fn refusal(address: &str) -> String {
    Link::open(address).unwrap_err().to_string()
}

#[test]
fn a_link_carries_a_scenario_its_forerunner_and_their_files() {
    let made = Link::gather("a", &text("timed.toml"), Some(&text("every-key.toml")), &files()).unwrap();
    let opened = Link::open(&format!("https://example.org/app/?embed#{}", made.to_fragment().unwrap())).unwrap();
    assert_eq!((&opened.scenario, &opened.before), (&text("timed.toml"), &Some(text("every-key.toml"))));
    assert!(["terrain.asc", "tide.csv"].iter().all(|&name| opened.files[name] == files()[name]));
}

/// The examples' links name their rasters, so a generator that changed by one bit would break them.
#[test]
fn the_links_of_version_1_open_whole() {
    let links = text("links.txt") + &text("more-links.txt");
    let links: Vec<_> = links.lines().map(|line| Link::open(line).unwrap()).collect();
    assert_eq!((&links[0].scenario, &links[0].files["terrain.asc"]), (&text("timed.toml"), &files()["terrain.asc"]));
    for (link, name) in links[1..].iter().zip(["village", "dam", "city", "basin", "river", "dike"]) {
        assert_eq!(link.example.as_deref(), Some(name));
        let mut files = examples::load(name).unwrap().files;
        files.remove("study.toml");
        assert!(link.files == files);
    }
    assert_eq!(links.len(), 7);
}

#[test]
fn a_link_that_is_cut_altered_newer_or_vast_is_refused() {
    let link = text("links.txt").lines().next().unwrap().to_owned();
    let start = link.find("=1.").unwrap() + 3;
    for end in start..link.len() {
        assert!(refusal(&link[..end]).contains("cut short or damaged"), "cut at {end}");
        let other = if &link[end..=end] == "A" { "Q" } else { "A" };
        let altered = Link::open(&[&link[..end], other, &link[end + 1..]].concat());
        assert!(altered.is_err() || altered == Link::open(&link), "altered at {end}");
    }
    assert!(refusal(&link.replace("=1.", "=2.")).contains("version 2"));
    assert!(refusal(&(link + &"A".repeat(500_000))).contains("more than a link may"));

    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&vec![b' '; 21_000_000]).unwrap();
    let packed = base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packer.finish().unwrap());
    assert!(refusal(&format!("flood=1.{packed}")).contains("more than a link may"));

    let mut random = fastrand::Rng::with_seed(1);
    let noise = [("noise.tif".to_owned(), (0..400_000).map(|_| random.u8(..)).collect())].into();
    assert!(Link { files: noise, ..Link::default() }.to_fragment().unwrap_err().to_string().contains("project file"));
}
