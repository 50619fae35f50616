//! The plots in `docs/`.

use plotters::prelude::*;

use crate::support::project;

type Result = std::result::Result<(), Box<dyn std::error::Error>>;

/// A family's name, and points of (n, its bits over the natural encoding's).
pub type Curve = (&'static str, Vec<(f64, f64)>);

const FONT: (&str, i32) = ("sans-serif", 16);
const TITLE: (&str, i32) = ("sans-serif", 22);
const CURVE_COLORS: [u32; 14] = [
    0x0072b2, 0x56b4e9, 0x009e73, 0xe69f00, 0xd55e00, 0xcc79a7, 0x000000, 0x999999, 0x7b3294,
    0x8c510a, 0xb2df22, 0xe7298a, 0x1b3a8c, 0x40e0d0,
];

fn swatch(color: RGBColor) -> impl Fn((i32, i32)) -> Rectangle<(i32, i32)> {
    move |(x, y)| Rectangle::new([(x, y - 5), (x + 14, y + 5)], color.filled())
}

pub fn families(curves: &[Curve]) -> Result {
    let path = project("docs/families.svg");
    let page = SVGBackend::new(&path, (860, 620)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&page)
        .caption("Bits over the natural encoding's", TITLE)
        .margin(12)
        .margin_right(36)
        .x_label_area_size(44)
        .y_label_area_size(40)
        .build_cartesian_2d((3.0..1e6).log_scale(), 0.0..1.05)?;
    let whole = |n: &f64| format!("{n:.0}");
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(FONT)
        .x_desc("n")
        .x_label_formatter(&whole)
        .draw()?;
    assert!(curves.len() <= CURVE_COLORS.len(), "each curve needs a color");
    for ((name, points), color) in curves.iter().zip(CURVE_COLORS.map(u32::to_be_bytes)) {
        let color = RGBColor(color[1], color[2], color[3]);
        let line = LineSeries::new(points.clone(), color.stroke_width(2));
        chart.draw_series(line)?.label(*name).legend(swatch(color));
    }
    let corner = SeriesLabelPosition::LowerRight;
    chart
        .configure_series_labels()
        .position(corner)
        .label_font(FONT)
        .background_style(WHITE)
        .draw()?;
    Ok(page.present()?)
}

/// For each set, the bits a node under the best general compressor, as records, and as an archive.
pub fn shapes(sets: &[(String, [f64; 3])]) -> Result {
    let title = "Real shapes, in bits a node (the natural encoding takes 2)";
    let labels = ["best of xz, zstd, bzip2", "records, each tree alone", "archive"];
    bars("docs/shapes.svg", title, labels, 2.5, sets)
}

/// A set's name, and for its rows and each length of page the percent of its text under zstd and packed.
pub type Pages = (String, Vec<(&'static str, [f64; 2])>);

pub fn pages(sets: &[Pages]) -> Result {
    let title = "Documents as rows and in pages, in percent of their JSON";
    let groups = sets.iter().flat_map(|(name, groups)| {
        let short_name = name.split('-').next().unwrap_or(name);
        groups.iter().map(move |(group, bars)| (format!("{short_name}, {group}"), *bars))
    });
    let groups: Vec<_> = groups.collect();
    let tallest = groups.iter().flat_map(|group| group.1).fold(0.0, f64::max);
    bars(
        "docs/pages.svg",
        title,
        ["zstd -19 with a dictionary", "treerank"],
        1.1 * tallest,
        &groups,
    )
}

/// Two or three bars for each set: a peer's, and then ours.
fn bars<const BARS: usize>(
    file: &str,
    title: &str,
    labels: [&str; BARS],
    top: f64,
    sets: &[(String, [f64; BARS])],
) -> Result {
    let path = project(file);
    let page = SVGBackend::new(&path, (1100, 440)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&page)
        .caption(title, TITLE)
        .margin(12)
        .x_label_area_size(30)
        .y_label_area_size(40)
        .build_cartesian_2d(-0.5..sets.len() as f64 - 0.5, 0.0..top)?;
    let name = |at: &f64| sets.get(at.round() as usize).map_or(String::new(), |set| set.0.clone());
    let mut mesh = chart.configure_mesh();
    mesh.disable_x_mesh()
        .max_light_lines(0)
        .label_style(FONT)
        .x_labels(sets.len())
        .x_label_formatter(&name)
        .draw()?;
    let colors = [RGBColor(153, 153, 153), RGBColor(86, 180, 233), RGBColor(0, 114, 178)];
    for (column, (label, color)) in labels.into_iter().zip(colors).enumerate() {
        let bar = |(at, set): (usize, &(String, [f64; BARS]))| {
            let left = at as f64 - 0.125 * BARS as f64 + 0.25 * column as f64;
            Rectangle::new([(left, 0.0), (left + 0.25, set.1[column])], color.filled())
        };
        chart.draw_series(sets.iter().enumerate().map(bar))?.label(label).legend(swatch(color));
    }
    let corner = SeriesLabelPosition::UpperRight;
    chart
        .configure_series_labels()
        .position(corner)
        .label_font(FONT)
        .background_style(WHITE)
        .draw()?;
    Ok(page.present()?)
}
