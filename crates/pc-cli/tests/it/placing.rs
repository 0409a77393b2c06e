//! Where a copy goes: fields for the margin and the turns, alignment, and the most room.

use serde_json::json;

use crate::*;

#[test]
fn each_container_may_have_its_own_margin() {
    let lots = "width (m),height (m),Setback\n100,40,3\n100,40,250 cm\n100,40,\n100,40,wide\n100,40,-1";
    let table = |options| {
        jsonl(&format!("largest 1x1 - --margin-field setback {options}"), lots).table(&["scale", "error"])
    };
    let bad = json!([null, "malformed"]);
    assert_eq!(table("--margin 1"), json!([[34.0, null], [35.0, null], [38.0, null], bad, bad]));
    assert_eq!(table("")[2], bad);

    let in_feet = jsonl("largest 1x1 - --margin-field gap_ft", "width_in,height_in,gap_ft\n100,40,1");
    assert_eq!(in_feet.table(&["scale"]), json!([[16.0]]));
}

#[test]
fn an_obstacle_with_no_distance_is_kept_at_each_containers_margin() {
    let folder = Folder::with(&[("path.wkt", "LINESTRING (-9 10, 109 10)")]);
    let line = "largest 1x1 - --margin-field gap --rotate none --avoid path.wkt";
    let rows = folder.jsonl(line, "width,height,gap\n100,40,2\n100,40,5").rows();
    assert_near(&rows[0]["scale"], 26.0, 1e-4);
    assert_near(&rows[1]["scale"], 20.0, 1e-4);
}

#[test]
fn each_shape_may_have_its_own_turns() {
    let parts = "width,height,grain\n800,200,\"0,180\"\n800,200,Any\n800,200,\n800,200,along";
    let table = |options| {
        jsonl(&format!("fit - 300x900 --shape-rotate-field grain {options}"), parts).table(&["fits", "error"])
    };
    assert_eq!(table(""), json!([[false, null], [true, null], [true, null], [null, "malformed"]]));
    assert_eq!(
        table("--rotate none --best"),
        json!([[false, null], [true, null], [false, null], [null, "malformed"]])
    );
}

#[test]
fn aligned_turns_count_from_the_long_side() {
    // 500 by 100, along (4, 3).
    let strip = "POLYGON ((0 0, 400 300, 340 380, -60 80))";
    for (options, scale, turn) in [("--rotate 90", 50.0, 90.0), ("--rotate none", 100.0, 0.0)] {
        let row = jsonl(&format!("largest 2x1 - --align {options}"), strip).rows().remove(0);
        assert_near(&row["scale"], scale, 1e-6);
        assert_near(&row["angle"], 3_f64.atan2(4.0).to_degrees() + turn, 1e-9);
    }
    // The plank goes in only along the diagonal.
    assert_eq!([jsonl("fit 12x1 10x10", "").status, jsonl("fit 12x1 10x10 --align", "").status], [0, 1]);
}

#[test]
fn text_shows_the_clearance_only_of_the_roomiest_copy() {
    let row = jsonl("fit 15x8 40x20 --margin 1 --roomiest", "").rows().remove(0);
    assert_near(&row["clearance"], 6.0, 0.015);
    assert_near(&row["spare"], 5.0, 0.015);
    for containers in ["width,height\n40,20", "width,height\n40,20\n30,30"] {
        let shows = |options| run(&format!("fit 15x8 - {options}"), containers).out.contains("clearance");
        assert_eq!([shows(""), shows("--roomiest")], [false, true]);
    }
}

/// The square in a lot 40 wide is 40 less twice the margin.
#[test]
fn a_margin_is_read_as_the_sizes_beside_it_are() {
    for (lots, field, side) in [
        ("length,width,unit,gap\n100,40,m,1\n100,40,ft,10", "gap", 20.0 * 0.3048),
        ("length,width,unit,gap (ft)\n100,40,m,10", "gap", 40.0 - 6.096),
        ("length_m,width_m,Gap/ft\n100,40,10", "gap", 40.0 - 6.096),
        ("length_m,width_m,gapFt\n100,40,10", "gapFt", 40.0 - 6.096),
        ("length_m,width_m,side_yard\n100,40,10", "side_yard", 20.0),
        ("length;width;gap\n100,5;40;1,500", "gap", 37.0),
        ("length;width;gap\n10.000,5;4.000;1.500", "gap", 1000.0),
        ("lot,gap,x,y\nA,3,0,0\nA,3,99,0\nA,3,99,40\nA,3,0,40", "gap --id lot", 34.0),
    ] {
        let rows = jsonl(&format!("largest 1x1 - --margin-field {field}"), lots).rows();
        assert_near(&rows.last().expect(lots)["scale"], side, 1e-9);
    }
}

#[test]
fn among_decimal_commas_an_angle_is_not_a_list() {
    let parts = "length;width;grain\n8;2;22,5\n8;2;90°\n8;2;0,90\n8;2;10,20";
    let rows = jsonl("largest - 30x90 --shape-rotate-field grain", parts).rows();
    [22.5, 90.0, 90.0].iter().zip(&rows).for_each(|(&angle, row)| assert_near(&row["angle"], angle, 1e-9));
    assert_eq!(rows[3]["error"], "malformed");
}

/// The rectangle along the legs has the area of that along the hypotenuse, and is 84 round to its 88.8.
#[test]
fn a_right_triangle_is_aligned_with_its_legs_however_it_lies() {
    for degrees in (0..90).step_by(10).map(f64::from) {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let corners = format!("{:.3} {:.3}, {:.3} {:.3}", 24.0 * cos, 24.0 * sin, -18.0 * sin, 18.0 * cos);
        let run = jsonl("largest 2x1 - --align --rotate none", &format!("POLYGON ((0 0, {corners}))"));
        assert_near(&run.rows()[0]["angle"], degrees, 0.01);
    }
}

#[test]
fn a_curved_container_is_aligned_with_its_curves_and_not_with_a_chord() {
    for (degrees, sagitta) in [(0.0, 20.0), (0.0, 23.0), (30.0, 20.0), (-71.3, 9.0), (90.0, 20.0)] {
        let (sin, cos) = f64::to_radians(degrees).sin_cos();
        let lens = [(-50.0, 0.0), (0.0, -sagitta), (50.0, 0.0), (0.0, sagitta), (-50.0, 0.0)];
        let points = lens.map(|(x, y)| format!("{} {}", x * cos - y * sin, x * sin + y * cos)).join(", ");
        let run =
            jsonl("largest 40x10 - --align --rotate 0", &format!("CURVEPOLYGON (CIRCULARSTRING ({points}))"));
        let row = &run.rows()[0];
        assert_near(&row["angle"], degrees, if degrees == 0.0 { 0.0 } else { 1e-4 });
        // A corner (20 s, 5 s) lies on the circle of this radius, whose centre is `below` the middle.
        let radius = (2500.0 + sagitta * sagitta) / (2.0 * sagitta);
        let below = radius - sagitta;
        let scale = ((25.0 * below * below + 425.0 * 2500.0).sqrt() - 5.0 * below) / 425.0;
        // The bound is for the angle as it was found. A copy that is turned by t radians holds one 1 - 4t times its size.
        let turned = scale * (1.0 - 4.0 * (number(&row["angle"]) - degrees).abs().to_radians());
        assert!(number(&row["scale"]) <= scale && turned <= number(&row["upper_bound"]), "{scale}: {row}");
    }
    assert_eq!(jsonl("largest 2x1 circle:9 --align", "").rows()[0]["angle"], 0.0);
}
