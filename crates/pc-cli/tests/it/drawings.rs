//! DXF and SVG, in and out. `xtask/interop.py` has files that other programs write and read.

use std::f64::consts::PI;

use serde_json::json;

use crate::*;

/// A DXF file from groups that are spelt as `CODE VALUE|CODE VALUE`.
fn dxf(blocks: &str, entities: &str) -> String {
    dxf_with(&format!("BLOCKS|{blocks}"), entities)
}

/// `sections` starts with the name of the first.
fn dxf_with(sections: &str, entities: &str) -> String {
    let groups = format!("0 SECTION|2 {sections}|0 ENDSEC|0 SECTION|2 ENTITIES|{entities}|0 ENDSEC|0 EOF");
    groups
        .split('|')
        .filter_map(|group| group.split_once(' '))
        .flat_map(|(code, value)| [code, "\n", value, "\n"])
        .collect()
}

fn lines(layer: &str, segments: &[[f64; 4]]) -> String {
    segments
        .iter()
        .flat_map(|[a, b, c, d]| [format!("0 LINE|8 {layer}|10 {a}|20 {b}|11 {c}|21 {d}|")])
        .collect()
}

/// Loose lines, in no order and running either way.
fn square(layer: &str, x: f64, y: f64, side: f64) -> String {
    let (right, top) = (x + side, y + side);
    lines(layer, &[[x, y, right, y], [x, top, right, top], [x, y, x, top], [right, top, right, y]])
}

fn corners(x: f64, y: f64, side: f64) -> String {
    format!("10 {x}|20 {y}|10 {0}|20 {y}|10 {0}|20 {1}|10 {x}|20 {1}|", x + side, y + side)
}

fn closed_square(x: f64, y: f64, side: f64) -> String {
    format!("0 LWPOLYLINE|70 1|{}", corners(x, y, side))
}

fn hatch(squares: &[[f64; 3]]) -> String {
    let loops: String =
        squares.iter().flat_map(|&[x, y, side]| ["92 2|".into(), corners(x, y, side)]).collect();
    format!("0 HATCH|{loops}75 0|")
}

/// The side of the largest upright square in one of 100 that keeps clear of the `entities`.
fn room_among(entities: &str) -> Run {
    jsonl("largest 1x1 100x100 --rotate none --avoid -", &dxf("", entities))
}

fn svg(content: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="100mm" viewBox="0 0 200 100">{content}</svg>"#
    )
}

fn read(drawing: &str) -> Run {
    jsonl("fit 0.01x0.01 - --rotate none", drawing)
}

#[track_caller]
fn assert_areas(run: &Run, expected: &[f64]) {
    let areas: Vec<f64> =
        run.rows().iter().map(|row| row["container_area"].as_f64().unwrap_or(-1.0)).collect();
    let is_near =
        |(area, exact): (&f64, &f64)| exact * (1.0 - 1e-3) <= *area && *area <= exact * (1.0 + 1e-12);
    assert!(
        areas.len() == expected.len() && areas.iter().zip(expected).all(is_near),
        "{areas:?} {}{}",
        run.out,
        run.err
    );
}

#[test]
fn loops_inside_loops_are_holes_and_then_outlines_again() {
    let run = read(&dxf(
        "",
        &[square("A", 2.0, 2.0, 6.0), square("A", 0.0, 0.0, 10.0), square("B", 4.0, 4.0, 1.0)].concat(),
    ));
    assert_areas(&run, &[64.0, 1.0]);
    assert_eq!(run.err, "");
}

#[test]
fn what_is_drawn_twice_counts_once_and_outlines_may_touch() {
    let closed =
        |x: i32| format!("0 LWPOLYLINE|70 1|10 {x}|20 0|10 {0}|20 0|10 {0}|20 3|10 {x}|20 3|", x + 3);
    let loose = [square("A", 0.0, 0.0, 3.0), square("B", 0.0, 0.0, 3.0), square("A", 3.0, 3.0, 2.0)];
    assert_areas(&read(&dxf("", &[&loose.concat(), &*closed(0), &closed(-3)].concat())), &[9.0, 4.0, 9.0]);
}

#[test]
fn an_open_chain_is_a_note_and_a_near_miss_is_an_error() {
    let marks = lines("A", &[[1.0, 1.0, 9.0, 1.0], [1.0, 1.1, 9.0, 1.1], [10.0, 10.0, 12.0, 12.0]]);
    let run = read(&dxf("", &(square("A", 0.0, 0.0, 10.0) + &marks)));
    assert_areas(&run, &[100.0]);
    assert!(
        run.err.contains("3 curves that close no outline") && run.err.contains("(1.000, 1.000)"),
        "{}",
        run.err
    );

    // Two gaps in a hole, without which the outline around it would take too much.
    let hole = lines("A", &[[2.0, 2.0, 8.0, 2.0], [8.0, 2.01, 8.0, 8.0], [8.0, 8.0, 2.02, 2.02]]);
    let run = read(&dxf("", &[square("A", 0.0, 0.0, 10.0), hole, square("A", 20.0, 0.0, 1.0)].concat()));
    assert_eq!((run.status, run.table(&["error"])), (3, json!([["invalid"], [null]])));
    assert!(run.out.contains("gap of 2.83e-2"), "{}", run.out);
}

#[test]
fn a_stray_mark_far_away_welds_nothing() {
    let entities = square("A", 0.0, 0.0, 1.0) + &square("A", 2.0, 0.0, 1.0) + "0 POINT|10 6e6|20 6e6";
    assert_areas(&read(&dxf("", &entities)), &[1.0, 1.0]);
}

#[test]
fn a_line_across_an_outline_is_in_doubt_until_a_layer_is_chosen() {
    let drawing = dxf("", &(square("Cut", 0.0, 0.0, 10.0) + &lines("Fold", &[[0.0, 0.0, 10.0, 10.0]])));
    assert!(read(&drawing).out.contains("three or more curves meet"));
    let folder = Folder::with(&[("a#1.dxf", &drawing)]);
    assert_areas(&folder.jsonl("fit 1x1 a#1.dxf#CUT", ""), &[100.0]);
    assert!(folder.run("fit 1x1 a#1.dxf#Etch", "").err.contains("no layer `Etch`; there are `Cut`, `Fold`"));
}

#[test]
fn each_curve_of_dxf_has_its_area() {
    let root = 0.5_f64.sqrt();
    let entities = [
        "0 LWPOLYLINE|70 1|10 0|20 0|10 4|20 0|42 1|10 4|20 2|10 0|20 2|42 -1".to_owned(),
        "0 ELLIPSE|10 20|20 0|11 3|21 4|40 0.4".into(),
        // With a normal of -z this arc is mirrored, and only then meets its chord.
        "0 ARC|10 -40|20 0|40 2|50 0|51 180|230 -1|0 LINE|10 38|20 0|11 42|21 0".into(),
        format!(
            "0 SPLINE|71 2|40 0|40 0|40 0|40 1|40 1|40 1|41 1|41 {root}|41 1|10 63|20 0|10 63|20 3|10 60|20 3"
        ),
        "0 POLYLINE|0 VERTEX|10 60|20 3|0 VERTEX|10 60|20 0|0 VERTEX|10 63|20 0|0 SEQEND".into(),
        // A periodic quadratic on a square's corners cuts a third of each corner's triangle off.
        "0 SPLINE|71 2|40 0|40 1|40 2|40 3|40 4|40 5|40 6|40 7|40 8".into(),
        "10 80|20 0|10 86|20 0|10 86|20 6|10 80|20 6|10 80|20 0|10 86|20 0".into(),
        "0 HATCH|10 0|20 0|91 1|92 1|93 2|72 1|10 98|20 0|11 102|21 0|72 2|10 100|20 0|40 2|50 0|51 90|73 0"
            .into(),
        "72 1|10 100|20 -2|11 98|21 0|97 0|75 1|98 1|10 5|20 5|0 CIRCLE|67 1|10 0|20 0|40 500".into(),
    ];
    assert_areas(
        &read(&dxf("", &entities.join("|"))),
        &[8.0, 10.0 * PI, 2.0 * PI, 2.25 * PI, 30.0, PI + 2.0],
    );
}

#[test]
fn blocks_are_placed_scaled_and_repeated() {
    let block = format!("0 BLOCK|2 Tile|10 1|20 1|{}0 ENDBLK", square("0", 1.0, 1.0, 1.0));
    let drawing = dxf(&block, r"0 INSERT|8 Ch\U+00EAne|2 TILE|10 10|20 0|41 2|42 3|50 90|70 2|44 5");
    let run = run("fit 1x1 - --format csv --geometry container", &drawing);
    let rows: Vec<&str> = run.out.lines().skip(1).collect();
    assert!(
        rows[0].starts_with("Chêne,TILE,") && rows[0].contains("((7 0, 7 2, 10 2, 10 0, 7 0))"),
        "{rows:?}"
    );
    assert!(rows[1].contains("((7 5, 7 7, 10 7, 10 5, 7 5))") && rows.len() == 2, "{rows:?}");
}

#[test]
fn svg_is_in_millimetres_with_y_up() {
    let run = run("fit 1x1 - --format wkt --geometry container", &svg(r#"<path d="M10 10h30v20H10z"/>"#));
    assert_eq!(run.out, "POLYGON ((10 90, 40 90, 40 70, 10 70, 10 90))\n");
    let run = read(&svg(r##"<style>.off { display: none }</style><defs><circle id="c" r="2"/></defs>
        <symbol id="s" viewBox="0 0 1 1"><rect width="1" height="1"/></symbol>
        <use href="#c" transform="translate(20 20) scale(2 3)"/><use href="#s" x="40" width="5" height="7"/>
        <rect x="60" width="10" height="8" rx="2"/><path d="M80 50a5 5 0 0 1 10 0z m20 0q3 6 6 0z m20 0c0 4 5 4 5 0z"/>
        <rect class="off" width="200" height="100"/><g visibility="hidden"><circle r="300"/></g>
        <image href="/nowhere.svg"/><text>label</text>"##));
    assert_areas(&run, &[24.0 * PI, 25.0, 64.0 + 4.0 * PI, 12.5 * PI, 12.0, 12.0]);
    assert_eq!(run.rows()[0]["unit"], "mm");
}

#[test]
fn drawings_that_are_broken_or_endless_are_refused() {
    let whole = dxf("", &square("A", 0.0, 0.0, 1.0));
    let entities: String =
        (1..9).flat_map(|n| [format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))]).collect();
    let cases = [
        (whole[..whole.len() - 30].to_owned(), "cut short"),
        (whole.replacen("11\n1\n", "11\nabc\n", 1), "LINE on the layer `A`: `abc` is not a number"),
        (dxf("", "0 INSERT|2 Gone"), "block `Gone`"),
        (dxf("", &(closed_square(0.0, 0.0, 9.0) + "0 REGION")), "a REGION"),
        (dxf("0 BLOCK|2 B|0 INSERT|2 B|0 ENDBLK", "0 INSERT|2 B"), "128 levels"),
        (dxf("0 BLOCK|2 B|0 ENDBLK", "0 INSERT|2 B|70 32000|71 32000"), "2000000 elements"),
        (svg("<g>").replace("</svg>", ""), "cut short"),
        (svg(r#"<path d="M0 0 L5 0 L5 x"/>"#), "`path` at line 1"),
        (svg(r#"<use href="other.svg#part"/>"#), "not in this file"),
        (svg(r##"<g id="g"><use href="#g"/></g>"##), "128 levels"),
        (svg(&"<g>".repeat(100_000)), "128 levels"),
        (format!("<!DOCTYPE svg [<!ENTITY e0 'ha'>{entities}]>{}", svg("&e8;")), "entities"),
    ];
    for (drawing, words) in cases {
        let run = read(&drawing);
        assert!(run.status == 2 && run.err.contains(words), "{words}: {}", run.err);
    }
}

#[test]
fn our_drawings_read_back_at_full_size() {
    let folder = Folder::with(&[]);
    for (file, container, copy) in [("a.dxf", "containers", "copies"), ("a.svg", "container", "copy")] {
        assert_eq!(folder.run(&format!("fit 30x10mm 10x5cm --margin 1 -o {file}"), "").status, 0);
        for (layer, area) in [(container, 5000.0), (copy, 300.0)] {
            let run = folder.jsonl(&format!("fit {file}#{layer} 1000x1000mm"), "");
            assert!((number(&run.rows()[0]["shape_area"]) / area - 1.0).abs() < 1e-4, "{file}: {}", run.out);
        }
    }
}

#[test]
fn containers_at_one_origin_are_laid_side_by_side_and_ids_stay_text() {
    let folder = Folder::with(&[
        ("parts.csv", "name,length,width\n\"a|b\n0\nEOF %%d é\",3,2\nb,8,1\n"),
        ("stock.csv", "w,h\n4,3\n9,2\n"),
    ]);
    assert_eq!(folder.run("fit parts.csv stock.csv --shape-id name -o cuts.dxf", "").status, 0);
    assert_areas(&folder.jsonl("fit 1x1 cuts.dxf#CONTAINERS", ""), &[12.0, 18.0, 18.0]);
    let text = std::fs::read_to_string(folder.path().join("cuts.dxf")).unwrap();
    assert!(
        text.is_ascii() && text.matches("\nEOF").count() == 1 && text.contains(r"\U+0025\U+0025d \U+00E9")
    );
}

#[test]
fn a_drawing_of_obstacles_has_its_outlines_lines_and_points() {
    let width = |entities: &str| {
        let folder = Folder::with(&[("keep.dxf", &dxf("", entities))]);
        number(&folder.jsonl("largest 1x0.001 20x1 --rotate none --avoid keep.dxf:1", "").rows()[0]["scale"])
    };
    assert!((width(&lines("A", &[[5.0, -9.0, 5.0, 9.0]])) - 14.0).abs() < 1e-4);
    assert!((width("0 POINT|10 8|20 0.5") - (12.0 - 0.75_f64.sqrt())).abs() < 1e-2);
    // The smaller square crosses the larger, and is no hole in it.
    let crossing =
        square("A", -20.0, -15.0, 30.0) + "0 LWPOLYLINE|70 1|10 12|20 -5|10 -9|20 -5|10 -9|20 5|10 12|20 5";
    assert!((width(&crossing) - 7.0).abs() < 1e-4);
}

#[test]
fn assigned_offcuts_stay_where_they_are_drawn() {
    let offcuts = dxf("", &(square("A", 100.0, 50.0, 5.0) + &square("A", 200.0, 50.0, 9.0)));
    let folder = Folder::with(&[("parts.csv", "w,h\n8,8\n4,4\n"), ("offcuts.dxf", &offcuts)]);
    assert_eq!(folder.run("assign parts.csv offcuts.dxf -o cuts.dxf", "").status, 0);
    let corners = folder.jsonl("largest 1x1 cuts.dxf#containers --rotate none", "").table(&["translation"]);
    assert_eq!(corners, json!([[[200.0, 50.0]], [[100.0, 50.0]]]));
}

#[test]
fn a_small_loop_across_any_side_of_an_outline_is_cut_out_of_it() {
    // The segment of a disc of radius 20 beyond a line 5 from its centre.
    let segment = 400.0 * 0.25_f64.acos() - 5.0 * 375_f64.sqrt();
    for (offset, bite) in [(45.0, 400.0 * PI - segment), (55.0, segment)] {
        for [x, y] in [[offset, 0.0], [0.0, offset], [-offset, 0.0], [0.0, -offset]] {
            let run = read(&dxf(
                "",
                &format!("{}0 CIRCLE|10 {x}|20 {y}|40 20", closed_square(-50.0, -50.0, 100.0)),
            ));
            assert_areas(&run, &[1e4 - bite]);
            assert_eq!(run.rows()[0]["repaired"], true);
        }
    }
    let holes = [[0.0, 0.0, 100.0], [20.0, 20.0, 30.0], [25.0, 25.0, 29.0]]
        .map(|[x, y, side]| closed_square(x, y, side));
    assert_areas(&read(&dxf("", &holes.concat())), &[1e4 - 900.0 - 841.0 + 625.0]);
}

#[test]
fn loops_that_overlap_with_no_one_reading_are_error_rows() {
    let beside = |x, y, side| read(&dxf("", &(closed_square(0.0, 0.0, 100.0) + &closed_square(x, y, side))));
    for run in [beside(50.0, 50.0, 100.0), beside(98.0, 40.0, 20.0), beside(-18.0, 40.0, 20.0)] {
        assert_eq!(run.table(&["error"]), json!([["invalid"], ["invalid"]]));
        assert!(run.out.contains("overlaps another outline at ("), "{}", run.out);
    }
    assert_areas(&beside(99.999, 40.0, 20.0), &[1e4, 400.0]);
}

#[test]
fn a_hatch_has_only_its_own_holes() {
    let (field, enclave) = (hatch(&[[0.0, 0.0, 100.0], [20.0, 20.0, 60.0]]), hatch(&[[20.0, 20.0, 60.0]]));
    let borders = closed_square(0.0, 0.0, 100.0) + &closed_square(20.0, 20.0, 60.0);
    for entities in [format!("{field}{enclave}"), format!("{borders}{field}{enclave}{field}")] {
        assert_areas(&read(&dxf("", &entities)), &[6400.0, 3600.0]);
        assert_eq!(room_among(&entities).rows()[0]["scale"], 0.0);
    }
    let solid = hatch(&[[10.0, 10.0, 80.0]]);
    assert_areas(&read(&dxf("", &format!("{solid}{enclave}"))), &[6400.0, 3600.0]);
    for inner in [enclave, closed_square(20.0, 20.0, 60.0)] {
        assert_near(&room_among(&format!("{solid}{inner}")).rows()[0]["scale"], 10.0, 1e-4);
    }
}

#[test]
fn a_solid_is_read_and_obstacles_that_cannot_be_are_refused() {
    let solid = "0 SOLID|10 10|20 10|11 90|21 10|12 10|22 90|13 90|23 90|";
    assert_near(&room_among(solid).rows()[0]["scale"], 10.0, 1e-4);
    assert_areas(&read(&dxf("", &(closed_square(0.0, 0.0, 100.0) + solid))), &[3600.0]);
    for kind in ["MPOLYGON", "3DFACE"] {
        let drawing = dxf("", &format!("0 POINT|8 Trees|0 {kind}|8 Roofs"));
        let [all, trees] =
            ["-", "-#trees"].map(|layer| run(&format!("fit 1x1 9x9 --avoid={layer}"), &drawing));
        assert!(all.status == 2 && all.err.contains(kind), "{}", all.err);
        assert_eq!((trees.status, trees.err.as_str()), (0, ""));
    }
    let halves = square("A", 0.0, 0.0, 10.0) + &lines("A", &[[0.0, 0.0, 10.0, 10.0]]);
    let run = run("fit 1x1 9x9 --avoid -", &dxf_with("HEADER|9 $INSUNITS|70 4", &halves));
    assert!(run.status == 2 && run.err.contains("three or more curves meet"), "{}", run.err);
}

#[test]
fn obstacles_on_a_map_are_in_the_unit_that_puts_them_on_the_containers() {
    let lot = "SRID=2154;POLYGON ((650000 6860000, 650030 6860000, 650030 6860030, 650000 6860030))";
    let folder = Folder::with(&[("lot.wkt", lot)]);
    let room = |code: u8, factor: f64| {
        let house = hatch(&[[650_000.0, 6_860_000.0, 20.0].map(|metres| metres * factor)]);
        let drawing = dxf_with(&format!("HEADER|9 $INSUNITS|70 {code}"), &house);
        folder.jsonl("largest 1x1 lot.wkt --rotate none --avoid -", &drawing)
    };
    // Metres that are called inches, true millimetres, and metres.
    for run in [room(1, 1.0), room(4, 1e3), room(6, 1.0)] {
        assert_near(&run.rows()[0]["scale"], 10.0, 1e-4);
    }
    let run = room(1, 1e-3);
    assert!(run.status == 2 && run.err.contains("in neither") && run.err.contains(".prj"), "{}", run.err);
}

#[test]
fn a_block_is_hidden_by_a_frozen_layer_and_not_by_one_that_is_off() {
    let on = |layer: &str, x, side| format!("0 LWPOLYLINE|8 {layer}|70 1|{}", corners(x, 0.0, side));
    let sections = format!(
        "TABLES|0 LAYER|2 Off|62 -7|0 LAYER|2 Frozen|70 1|0 ENDSEC|0 SECTION|2 BLOCKS|\
         0 BLOCK|2 P|{}0 ENDBLK|0 BLOCK|2 Q|{}{}0 ENDBLK",
        on("Cut", 0.0, 1.0),
        on("Cut", 0.0, 2.0),
        on("0", 5.0, 3.0),
    );
    let inserts = "0 INSERT|2 P|8 Parts|0 INSERT|2 Q|8 Off|20 10|0 INSERT|2 P|8 Frozen|20 20|41 4|42 4";
    let folder = Folder::with(&[("a.dxf", &dxf_with(&sections, inserts))]);
    for (layer, areas) in [
        ("", &[1.0, 4.0][..]),
        ("#cut", &[1.0, 4.0]),
        ("#parts", &[1.0]),
        ("#off", &[9.0]),
        ("#frozen", &[16.0]),
    ] {
        assert_areas(&folder.jsonl(&format!("fit 1x1 a.dxf{layer}"), ""), areas);
    }
}

#[test]
fn a_lead_in_is_no_part_of_its_outline() {
    let polyline = format!("0 LWPOLYLINE|10 -5|20 -5|{}10 0|20 0|10 -5|20 0", corners(0.0, 0.0, 10.0));
    assert_areas(&read(&dxf("", &polyline)), &[100.0]);
}

#[test]
fn a_gap_within_the_digits_or_the_tolerance_is_a_join() {
    // The arc ends at (0.83867, 0.54464) and (0.51504, -0.85717).
    let rounded = "0 ARC|40 1|50 33|51 301|0 LINE|10 0.839|20 0.545|11 0.515|21 -0.857";
    let angle = 268_f64.to_radians();
    assert_near(&read(&dxf("", rounded)).rows()[0]["container_area"], (angle - angle.sin()) / 2.0, 2e-3);
    let open = |gap: f64| dxf("", &format!("0 LWPOLYLINE|{}10 0|20 {gap}", corners(0.0, 0.0, 100.0)));
    assert_areas(&read(&open(0.005)), &[1e4]);
    let run = read(&open(0.05));
    assert!(run.status == 3 && run.err.contains("--curve-tolerance"), "{}", run.err);
    assert_areas(&jsonl("fit 1x1 - --curve-tolerance 1e-3", &open(0.05)), &[1e4]);
}

#[test]
fn svg_is_read_as_it_is_shown() {
    let part = r#"<rect x="10" y="10" width="100" height="50"/>"#;
    let hidden =
        r#"<style>.h { display: none !important }</style><circle class="h" style="display: inline" r="5"/>"#;
    for (content, area) in [
        (r#"<rect width="1" style="width: 30px; height: 20px"/>"#.into(), 600.0),
        (format!(r#"<g style="transform: translate(10px, 5px) rotate(30deg) scale(2)">{part}</g>"#), 2e4),
        (format!("{hidden}{part}"), 5000.0),
        (format!("{part}<!-- {0} --><script><![CDATA[{0}]]></script>", "<g>".repeat(200)), 5000.0),
        (format!("{part}{}", "<g id='>'/> a > b".repeat(200)), 5000.0),
        (format!("<switch><title/><foreignObject/>{part}<circle r='300'/></switch>"), 5000.0),
        (format!(r#"<rect width="100%" height="100%" fill="gray"/>{part}"#), 5000.0),
        (r#"<rect width="100%" height="100%" fill="gray"/>"#.into(), 20_000.0),
        (r#"<rect width="200" height="100" fill="white"/>"#.into(), 20_000.0),
        (format!(r##"<path d="M0 0h200v100H0z" fill="#fff"/>{part}"##), 5000.0),
        (format!(r#"<rect width="200" height="100" fill="none" stroke="red"/>{part}"#), 15_000.0),
        (r#"<path d="M0 0H90V90H0Z M40 40H60V60H40"/>"#.into(), 7700.0),
        (r#"<g fill="none"><path d="M0 0H90V90H0Z M40 40H60V60H40"/></g>"#.into(), 8100.0),
        (r#"<path d="M0 0H30V20"/><path d="M0 0V20H30"/>"#.into(), 600.0),
    ] {
        assert_areas(&read(&svg(&content)), &[area]);
    }
    let sized = |size: &str| svg(part).replace(r#"width="200mm" height="100mm""#, size);
    assert_areas(&read(&sized(r#"style="width: 400mm; height: 200mm""#)), &[2e4]);
    assert_areas(&read(&sized(r#"width="400mm" style="width: 100%; height: auto""#)), &[2e4]);
    let layers = svg(&format!(r#"<g xmlns:i="i" i:label="Cut" id="layer1">{part}</g><circle r="1"/>"#));
    let folder = Folder::with(&[("a.svg", &layers)]);
    for name in ["cut", "layer1"] {
        assert_areas(&folder.jsonl(&format!("fit 1x1 a.svg#{name}"), ""), &[5000.0]);
    }
}

#[test]
fn svg_that_programs_show_differently_is_refused() {
    for (drawing, words) in [
        (svg(r#"<polygon points="0,0 9,0 9,5 5px,2px 0,5"/>"#), "points are broken"),
        (svg(r#"<polygon points="0,0 9,0 9,5 0"/>"#), "has no y"),
        (svg(r#"<rect width="10em" height="5"/>"#), "depends on a font"),
        (svg(r#"<g style="scale: 2"><circle r="5"/></g>"#), "`scale`"),
        (svg(r#"<switch><circle systemLanguage="de" r="5"/><circle r="6"/></switch>"#), "systemLanguage"),
        (svg(r#"<circle r="5"/>"#).replace("viewBox", r#"transform="scale(2)" viewBox"#), "has a transform"),
        (svg(&"<g>/>".repeat(100_000)), "128 levels"),
        (
            format!("<!DOCTYPE svg [<!ENTITY e '<!--'>]>{}", svg(&("<g>".repeat(100_000) + "-->"))),
            "128 levels",
        ),
    ] {
        let run = read(&drawing);
        assert!(run.status == 2 && run.err.contains(words), "{words}: {}", run.err);
    }
}

#[test]
fn a_long_selector_is_matched_or_refused_and_never_hangs() {
    let run = |selector: String, content: String| {
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg"><style>{selector}{{display:none}}</style>{content}</svg>"#
        );
        Folder::with(&[("a.svg", &svg)]).jsonl("fit 1x1 a.svg", "")
    };
    let square = r#"<rect width="80" height="80"/>"#;
    let deep = format!(r#"{}{square}{}<circle cx="200" r="50"/>"#, "<g>".repeat(100), "</g>".repeat(100));
    for (first, count) in [("x", 2), ("svg", 1), ("svg > g + g", 2)] {
        assert_eq!(
            run(format!("{first} {}rect", "g g > g ".repeat(15)), deep.clone()).rows().len(),
            count,
            "{first}"
        );
    }
    let run = run(format!("{}rect", "g + ".repeat(50_000)), "<g/>".repeat(50_000) + square);
    assert!(run.status == 2 && run.err.contains("CSS selector"), "{}", run.err);
}
