//! Size against time: the archive's two levels beside general compressors, on one thread.
//!
//! It takes the files with lengths in the folders that it is given, or else `samples/`, and prints
//! a table. With `--plot` it also rewrites `docs/levels.svg`.

#[path = "ratios/race.rs"]
#[expect(dead_code, reason = "this benchmark prints no ratios")]
mod race;
mod support;

use plotters::prelude::*;
use treerank::archive::Level;

use race::{all, each, race};
use support::read_all;

type Code = fn(&[u8]) -> Vec<u8>;
type Result = std::result::Result<(), Box<dyn std::error::Error>>;

const OURS: &str = "treerank";
/// Each one's name, how it writes, and how it reads.
const COMPRESSORS: [(&str, Code, Code); 7] = [
    (OURS, support::archive, support::unarchive),
    ("treerank --fast", |text| support::archive_at(Level::Fast, text), support::unarchive),
    (
        "gzip -6",
        |text| read_all(flate2::read::GzEncoder::new(text, flate2::Compression::new(6))),
        |stored| read_all(flate2::read::GzDecoder::new(stored)),
    ),
    ("bzip2 -9", support::bzip2, support::bunzip2),
    ("xz -9e", support::xz, |stored| read_all(liblzma::read::XzDecoder::new(stored))),
    ("zstd -3", |text| zstd::bulk::compress(text, 3).unwrap(), unzstd),
    ("zstd -19", |text| zstd::bulk::compress(text, 19).unwrap(), unzstd),
];

fn unzstd(stored: &[u8]) -> Vec<u8> {
    zstd::decode_all(stored).unwrap()
}

struct Point {
    name: &'static str,
    /// The geometric mean of the stored bytes, in percent of the text's.
    size: f64,
    /// The nanoseconds for a byte of text, to write and to read.
    times: [f64; 2],
}

fn measure(texts: &[Vec<u8>]) -> Vec<Point> {
    let bytes: usize = texts.iter().map(Vec::len).sum();
    let stored = COMPRESSORS.map(|(_, write, _)| all(texts, |text| write(text)));
    let mut writers = COMPRESSORS.map(|(_, write, _)| each(texts, move |text| write(text)));
    let mut readers: [_; COMPRESSORS.len()] =
        std::array::from_fn(|at| each(&stored[at], move |stored| COMPRESSORS[at].2(stored)));
    let writing = race(writers.each_mut().map(|job| job as _));
    let reading = race(readers.each_mut().map(|job| job as _));
    let point = |(at, (name, _, read)): (usize, (&'static str, Code, Code))| {
        assert!(all(&stored[at], |stored| read(stored)) == texts);
        let percent =
            |(own, text): (&Vec<u8>, &Vec<u8>)| 100.0 * own.len() as f64 / text.len() as f64;
        let sizes: Vec<_> = stored[at].iter().zip(texts).map(percent).collect();
        let times = [writing[at], reading[at]].map(|seconds| seconds * 1e9 / bytes as f64);
        Point { name, size: support::geometric_mean(&sizes), times }
    };
    COMPRESSORS.into_iter().enumerate().map(point).collect()
}

fn plot(points: &[Point]) -> Result {
    const FONT: (&str, i32) = ("sans-serif", 16);
    let path = support::project("docs/levels.svg");
    let page = SVGBackend::new(&path, (1100, 440)).into_drawing_area();
    page.fill(&WHITE)?;
    let largest = points.iter().map(|point| point.size).fold(0.0, f64::max);
    for (way, (half, title)) in
        page.split_evenly((1, 2)).iter().zip(["Writing", "Reading"]).enumerate()
    {
        let times = || points.iter().map(|point| point.times[way]);
        // The room on the right is for the names.
        let span = times().fold(f64::MAX, f64::min) / 2.0..times().fold(0.0, f64::max) * 4.0;
        let mut chart = ChartBuilder::on(half)
            .caption(title, (FONT.0, 22))
            .margin(12)
            .x_label_area_size(44)
            .y_label_area_size(50)
            .build_cartesian_2d(span.log_scale(), 0.0..largest * 1.1)?;
        let plain = |value: &f64| format!("{value}");
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style(FONT)
            .x_desc("nanoseconds for a byte of text")
            .y_desc("size, in percent of the text")
            .x_label_formatter(&plain)
            .y_label_formatter(&plain)
            .draw()?;
        chart.draw_series(points.iter().map(|point| {
            let color = if point.name.starts_with(OURS) {
                RGBColor(0, 114, 178)
            } else {
                RGBColor(90, 90, 90)
            };
            // xz writes about as zstd's high level does, so their names must part.
            let height = if point.name.starts_with("zstd") { -16 } else { -4 };
            EmptyElement::at((point.times[way], point.size))
                + Circle::new((0, 0), 4, color.filled())
                + Text::new(point.name, (8, height), FONT.into_font().color(&color))
        }))?;
    }
    Ok(page.present()?)
}

fn main() -> Result {
    let (flags, mut folders): (Vec<_>, Vec<_>) =
        support::folders().into_iter().partition(|argument| argument.as_os_str() == "--plot");
    if folders.is_empty() {
        folders.push(support::project("samples"));
    }
    let files = folders.iter().flat_map(|folder| support::tree_files(folder));
    let texts: Vec<_> =
        files.map(|file| file.1).filter(|text| support::has_lengths(text)).collect();
    if texts.is_empty() {
        return Err("no file has trees with lengths".into());
    }
    let points = measure(&texts);
    println!("| Compressor | Percent of the text | Writing, ns a byte | Reading, ns a byte |");
    println!("|---|--:|--:|--:|");
    for Point { name, size, times: [writing, reading] } in &points {
        println!("| `{name}` | {size:.1} | {writing:.1} | {reading:.1} |");
    }
    if flags.is_empty() { Ok(()) } else { plot(&points) }
}
