//! The cold checks as a bar chart in SVG.
//!
//! It has no background, and its colours read on a light page and a dark one. An image cannot know its page's theme.

const WIDTH: usize = 660;
const TOP: usize = 40;
const ROW: usize = 28;
const PLOT_LEFT: f64 = 96.0;
const PLOT_WIDTH: f64 = 460.0;
const TITLE: &str = "Tenon: times as fast as Coq (log scale)";

#[derive(Debug)]
pub struct Bar {
    pub name: &'static str,
    /// `None` if Coq failed.
    pub ratio: Option<Ratio>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ratio {
    pub times: f64,
    /// Coq was stopped at the cap.
    pub is_lower_bound: bool,
}

pub fn svg(bars: &[Bar]) -> String {
    let powers = || bars.iter().filter_map(|bar| bar.ratio).map(|ratio| ratio.times.log10());
    let (lowest, highest) = (powers().fold(0.0, f64::min).floor(), powers().fold(1.0, f64::max).ceil());
    let place = |power: f64| (PLOT_LEFT + PLOT_WIDTH * (power - lowest) / (highest - lowest)).round();
    let bottom = TOP + ROW * bars.len();
    let height = bottom + 28;

    let mut lines = vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="system-ui, sans-serif" font-size="14" fill="#747c87">"##
        ),
        format!("<title>{TITLE}</title>"),
        format!(r#"<text x="{PLOT_LEFT}" y="22" font-weight="600">{TITLE}</text>"#),
    ];
    for power in lowest as i32..=highest as i32 {
        let (x, y, times) = (place(power.into()), bottom + 18, 10_f64.powi(power));
        lines.push(format!(r##"<path d="M{x} {TOP}V{bottom}" stroke="#747c87" stroke-opacity="0.3"/>"##));
        lines.push(format!(r#"<text x="{x}" y="{y}" text-anchor="middle" font-size="12">{times}×</text>"#));
    }
    for (index, Bar { name, ratio }) in bars.iter().enumerate() {
        let (top, baseline) = (TOP + ROW * index + 5, TOP + ROW * index + 19);
        // A bar starts at 1, and so goes left where Tenon is the slower.
        let (start, end) = (place(0.0), place(ratio.map_or(0.0, |ratio| ratio.times.log10())));
        let (left, right) = (start.min(end), start.max(end));
        lines.extend([
            format!(r#"<text x="{}" y="{baseline}" text-anchor="end">{name}</text>"#, PLOT_LEFT - 10.0),
            format!(r##"<rect x="{left}" y="{top}" width="{}" height="18" rx="2" fill="#3987d6"/>"##, right - left),
            format!(r#"<text x="{}" y="{baseline}" font-weight="600">{}</text>"#, right + 6.0, label(*ratio)),
        ]);
    }
    lines.join("\n  ") + "\n</svg>\n"
}

/// Rounded down, so that it never claims more than was measured.
fn label(ratio: Option<Ratio>) -> String {
    let Some(Ratio { times, is_lower_bound }) = ratio else { return "Coq fails".to_owned() };
    let rounded = if times < 10.0 { (times * 10.0).floor() / 10.0 } else { times.floor() };
    format!("{}{rounded}×", if is_lower_bound { "over " } else { "" })
}

#[test]
fn bars_start_at_one_and_grow_by_the_logarithm() {
    let bar = |name, times, is_lower_bound| Bar { name, ratio: Some(Ratio { times, is_lower_bound }) };
    let failed = Bar { name: "D", ratio: None };
    let chart = svg(&[bar("A", 10.0, false), bar("B", 999.9, true), bar("C", 0.1, false), failed]);
    // Four powers of ten share the plot.
    for part in [r#"x="211" y="45" width="115""#, r#"x="211" y="73" width="345""#, r#"x="96" y="101" width="115""#] {
        assert!(chart.contains(part), "{part} is not in {chart}");
    }
    assert!(chart.contains(">over 999×<") && chart.contains(">Coq fails<"), "{chart}");
}
