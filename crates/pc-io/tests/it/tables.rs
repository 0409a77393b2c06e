use pc_io::DecimalMark;

use crate::*;

fn sizes(records: &[Record]) -> Vec<[f64; 2]> {
    records.iter().map(|record| outer(record)[2].into()).collect()
}

#[test]
fn spreadsheets_give_the_same_parts_however_they_are_saved() {
    for text in [
        "name,width,height\nZoë,1250.5,8\n#2,30,0.125\n",
        "Name;WIDTH;Height\r\nZoë;1250,5;8\r\n#2;30;0,125",
        "sep=;\nname;width;height;\nZoë;1.250,5;8;\n;;;\n#2;30;0,125;\n;;;\n",
        "name\twidth (mm)\theight_mm\rZoë\t1\u{a0}250,5\t8\r#2\t3e1\t,125\r",
        "Cut list, June,\n,,\n# Exported: today\nheight, width, name\n8, \"1,250.5\", Zoë\n   \n.125, 30, \"#2\"\n",
        "\u{feff}\"name\"|\"width\"|\"height\"|\"note\"\nZoë|1250.5|8|\"two\nlines, \"\"quoted\"\"\"\n#2|30|0.125\n",
        "name,width,height\nZoë,1250.5,8,\n# a remark\n#2,30,0.125,\n",
    ] {
        for name in ["parts.CSV", "parts"] {
            let records = read_with(name, text, &with_id("name")).expect(text);
            assert_eq!(sizes(&records), [[1250.5, 8.0], [30.0, 0.125]], "{text}");
            assert_eq!(ids(&records), ["Zoë", "#2"], "{text}");
        }
    }
}

#[test]
fn text_is_decoded() {
    let text = "name,width,height\nZoë €,2,1\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let id = |bytes: &[u8], encoding: Option<&str>| {
        let options = ReadOptions { encoding: encoding.map(str::to_owned), ..with_id("name") };
        ids(&read_with("a.csv", bytes, &options).unwrap())[0].to_owned()
    };
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(id(&utf16(&format!("\u{feff}{text}"), order), None), "Zoë €");
        assert_eq!(id(&utf16(&format!("\u{feff}{text}"), order), Some("gbk")), "Zoë €");
        assert_eq!(remedies("a.csv", utf16(text, order)), [Remedy::Encoding]);
    }
    assert_eq!(id(format!("\u{feff}{text}").as_bytes(), Some("windows-1251")), "Zoë €");
    assert_eq!(id(b"name,width,height\nZo\xeb \x80,2,1\n", Some("windows-1252")), "Zoë €");
    assert_eq!(id(b"name,width,height\n\xe4\xf3\xe1,2,1\n", Some("windows-1251")), "дуб");
}

#[test]
fn text_that_is_not_valid_is_refused_with_its_line() {
    let text = [text_of(20_000).as_bytes(), b"\x81 ,2,1\n"].concat();
    assert_eq!(refusal("a.csv", &text), "line 20002 is not valid text in UTF-8");
    let named = read_with("a.csv", &text, &ReadOptions { encoding: Some("shift_jis".into()), ..planar() })
        .unwrap_err();
    assert!(named.to_string().starts_with("line 20002 is not valid"), "{named}");
}

fn text_of(rows: usize) -> String {
    format!("name,width,height\r\n{}", "a,2,1\r\n".repeat(rows))
}

#[test]
fn the_length_is_along_x_and_a_height_beside_it_is_no_side() {
    for text in [
        "length,width,height\n30,8,1",
        "Thickness;Width;Length\n1;8;30",
        "L,W,H\n30,8,1",
        "depth,width,height\n1,30,8",
        "width,depth\n30,8",
        "h,w\n8,30",
    ] {
        assert_eq!(sizes(&read("a.csv", text)), [[30.0, 8.0]], "{text}");
    }
    assert_eq!(remedies("a.csv", "cut length,width,height\n30,8,1"), [Remedy::Sizes]);
}

#[test]
fn columns_may_be_named_by_heading_or_by_number() {
    let named = |a: &str, b: &str| Some([a.to_owned(), b.to_owned()]);
    for (a, b, text) in [
        ("Länge", "breite", "Liste\nTeil;Breite (mm);LÄNGE\nTür;8;30"),
        ("3", "2", "Liste\nTeil;Breite;Länge\nTür;8;30"),
        ("Länge", "2", "Teil;Breite;Länge\nTür;8;30"),
        ("1", "2", "30,8"),
        ("2", "1", "8 30"),
    ] {
        let records = read_with("a.csv", text, &ReadOptions { sizes: named(a, b), ..planar() }).expect(text);
        assert_eq!(sizes(&records), [[30.0, 8.0]], "{text}");
    }
    let corners =
        read_with("a.txt", "1 0 0\n2 4 0\n3 0 3\n", &ReadOptions { points: named("2", "3"), ..planar() })
            .unwrap();
    assert_eq!(sketch(&corners[0]), TRIANGLE);
    let absent =
        read_with("a.csv", "a,b\n1,2", &ReadOptions { sizes: named("a", "c"), ..planar() }).unwrap_err();
    assert!(absent.to_string().contains("no columns `a` and `c`"), "{absent}");
}

#[test]
fn each_run_of_points_is_an_outline() {
    let lots = |names: [&str; 6]| {
        let corners = ["0,0", "4,0", "0,3"].iter().cycle();
        names
            .iter()
            .zip(corners)
            .fold("town,lot,x,y\n".to_owned(), |text, (name, xy)| text + &format!("T,{name},{xy}\n"))
    };
    let records = read("a.csv", lots(["A", "A", "A", "B", "B", "B"]));
    assert_eq!(
        (ids(&records), records.iter().map(sketch).collect()),
        (vec!["A", "B"], vec![TRIANGLE.to_owned(); 2])
    );
    let merged = lots(["A", "", "", "B", "", ""]);
    assert_eq!(remedies("a.csv", &merged), [Remedy::Id, Remedy::Points]);
    assert_eq!(ids(&read_with("a.csv", &merged, &with_id("Lot")).unwrap()), ["A", "B"]);
    let short = sketches("a.csv", "lot,x,y\nA,0,0\nA,4,0\nA,0,3\nB,9,9\nB,9,8\n");
    assert_eq!(short, [TRIANGLE, "9 9,9 8"]);
}

#[test]
fn rows_that_could_be_separate_things_are_not_taken_for_corners() {
    assert_eq!(remedies("a.csv", "town,id,x,y\nT,1,0,0\nT,2,4,0\nT,3,0,3\n"), [Remedy::Points]);
    for text in ["600,400\n300,200\n1200,100\n", "600;400;2\n300;200;1\n"] {
        assert_eq!(remedies("a.CSV", text), [Remedy::Sizes, Remedy::Points], "{text}");
    }
    assert_eq!(sketches("a.csv", "peg,x,y\nP1,0,0\nP2,4,0\nP3,0,3\nP4,0,0\n"), [TRIANGLE]);
    assert_eq!(sketches("a.csv", "x,y,z\n0,0,11\n4,0,12\n0,3,13\n"), [TRIANGLE]);
    assert_eq!(sketches("a.csv", "1,1\n5,1\n1,4\n1,1\n"), ["1 1,5 1,1 4"]);
}

#[test]
fn a_geometry_cell_may_hold_wkb_or_json() {
    let ring: String =
        [0.0, 0.0, 4.0, 0.0, 0.0, 3.0, 0.0, 0.0_f64].map(|v| format!("{:016X}", v.to_bits())).concat();
    let body = format!("0000000100000004{ring}");
    let json = format!("\"{}\"", GEOMETRY.replace('"', "\"\""));
    for (cell, expected) in [
        (format!("0000000003{body}"), TRIANGLE),
        (format!("\\x00200000030000086a{body}"), TRIANGLE),
        (format!("0000000006000000010000000003{body}"), TRIANGLE),
        (json, TRIANGLE),
        (format!("0000000003{body}00"), "malformed"),
        (format!("0000000003{}", &body[..60]), "malformed"),
        (format!("000000000A000000010000000002{}", &body[8..]), TRIANGLE),
        (format!("0000000010{body}"), "not-a-polygon"),
    ] {
        assert_eq!(sketches("a.csv", format!("id,outline\n1,{cell}\n")), [expected], "{cell}");
    }
    let declared =
        read_with("a.csv", format!("00200000030000086A{body}"), &ReadOptions::containers()).unwrap();
    assert_eq!(declared[0].crs.as_ref().unwrap().name(), "EPSG:2154");
}

#[test]
fn an_open_quote_never_swallows_other_rows() {
    for rows in ["\"b,2,1\nc,2,1\n", "\"b,2,1", "\"b,2,1\nc,2,1\n\"d\",2,1\n", "\"b,2,1\npipe 3\",2,1\n"] {
        let refusal = refusal("a.csv", format!("name,width,height\na,2,1\n{rows}"));
        assert_eq!(refusal, "a quote in the row at line 3 is not closed", "{rows}");
    }
}

#[test]
fn a_number_with_two_readings_is_settled_by_the_others_or_refused() {
    let width = |text, mark| {
        read_with("a.csv", text, &ReadOptions { decimal_mark: mark, ..planar() }).map(|all| sizes(&all)[0][0])
    };
    for (text, expected) in [
        ("width,height\n1.250,3", 1.25),
        ("width;height\n1,250;3", 1.25),
        ("width;height\n1.250;3,5", 1250.0),
        ("width;height\n1.250;3.5", 1.25),
        ("width,height\n\"1,250\",3.5", 1250.0),
    ] {
        assert_eq!(width(text, None).unwrap(), expected, "{text}");
    }
    for text in ["width;height\n1.250;3", "width,height\n\"1,250\",3", "width\theight\n1,250\t3"] {
        let refusal = refusal("a.csv", text);
        assert!(refusal.starts_with("line 2: `1") && refusal.contains("decimal mark"), "{refusal}");
        let [point, comma] =
            [DecimalMark::Point, DecimalMark::Comma].map(|mark| width(text, Some(mark)).unwrap());
        assert_eq!([point, comma], if text.contains('.') { [1.25, 1250.0] } else { [1250.0, 1.25] });
    }
}

#[test]
fn a_doubtful_number_far_down_is_an_error_row() {
    let text = format!("width\theight\n{}1.250\t1\n1,250\t1\n", "2\t1\n".repeat(20_000));
    assert_eq!(sketches("a.tsv", text)[20_000..], ["0 0,1.25 0,1.25 1,0 1", "malformed"]);
}

#[test]
fn a_bad_row_keeps_its_place() {
    for (bad, code) in [
        ("b,12,5,8", "malformed"),
        ("b,,8", "bad-coordinate"),
        ("b,8", "bad-coordinate"),
        ("b,12 kg,8", "bad-coordinate"),
        ("b,1.2.3,8", "bad-coordinate"),
        ("b,NaN,8", "bad-coordinate"),
        ("b,-1,8", "bad-coordinate"),
        ("b,0,8", "degenerate"),
        ("Total,2,1", "not-a-polygon"),
    ] {
        let found = sketches("a.csv", format!("name,width,height\na,2,1\n{bad}\nc,2,1\n"));
        assert_eq!(found, ["0 0,2 0,2 1,0 1", code, "0 0,2 0,2 1,0 1"], "{bad}");
    }
    assert_eq!(sketches("a.csv", "width,height,note\n2,1,\n12,5,8,\n")[1], "malformed");
}

#[test]
fn the_column_of_wkt_is_found_by_what_it_holds() {
    for template in [
        "name,outline\na,\"@\"\nb,\"@\"",
        "WKT;name\n@;a\n@;b",
        "Plots\n\nname,geom,note\na,@,x\nb, \"@\",y",
        "name\tcentre\tshape\na\tPOINT (1 1)\tSRID=2154;@\nb\tPOINT (1 1)\tSRID=2154;@",
        ",name,geometry\n0,a,\"@\"\n1,b,\"@\"",
        "name;WKT\na;SRID=2154;@\nb;SRID=2154;@",
    ] {
        let records = read_with("a.csv", template.replace('@', WKT), &with_id("name")).expect(template);
        assert_eq!(records.iter().map(sketch).collect::<Vec<_>>(), [TRIANGLE; 2], "{template}");
        assert_eq!(ids(&records), ["a", "b"], "{template}");
    }
    for template in ["@\n@", "\"@\",a\n\"@\",b", "@;a\n@;b", "a,@\nb,@", "WKT\n@\n@"] {
        for name in ["a.csv", "a.txt"] {
            assert_eq!(sketches(name, template.replace('@', WKT)), [TRIANGLE; 2], "{template}");
        }
    }
}

#[test]
fn a_table_of_sizes_may_have_cells_that_look_like_wkt() {
    let text = "name,width,height,shelf\nTriangle (spare,2,1,POINT (3 4)\nTin (2 mm),4,3,POINT (5 6)\n";
    assert_eq!(sizes(&read("a.csv", text)), [[2.0, 1.0], [4.0, 3.0]]);
}

#[test]
fn rows_before_the_first_geometry_are_records() {
    for heading in ["WKT", "outline"] {
        let text = format!("id,{heading}\n1,\n2,none\n3,\"{WKT} x\"\n4,\"{WKT}\"\n");
        assert_eq!(sketches("a.csv", text), ["not-a-polygon", "malformed", "malformed", TRIANGLE]);
    }
}

#[test]
fn a_late_line_with_another_delimiter_does_not_turn_the_rows_above_into_titles() {
    let text = format!("name,wkt\na,\"{WKT}\"\nb,\"{WKT}\"\n\t\"POLYGON ((0 0))\"\n");
    assert_eq!(sketches("", text), [TRIANGLE, TRIANGLE, "not-a-polygon"]);
    let found = sketches("", "width,height\n2,1\nwidth;height\n4;3\n");
    assert_eq!(found, ["0 0,2 0,2 1,0 1", "bad-coordinate", "bad-coordinate"]);
}

#[test]
fn data_above_the_header_draw_a_notice_and_a_title_does_not() {
    let notices = |text: &str| Input::from_bytes("", text.as_bytes(), &planar()).unwrap().notices().to_vec();
    assert_eq!(
        notices("5,4\nwidth,height\n2,1")[0].cause,
        "line 1 is passed over, since it is above the header at line 2"
    );
    assert!(notices("Parts,\n# by size, in mm\nwidth,height\n2,1").is_empty());
}

#[test]
fn two_columns_of_polygons_need_a_choice() {
    let text = format!("plot,house\n\"POLYGON ((0 0, 9 0, 0 9))\",\"{WKT}\"\n");
    assert_eq!(refusal("a.csv", &text), "the columns `plot`, `house` all hold polygons");
    assert_eq!(
        sketch(
            &read_with("a.csv", &text, &ReadOptions { wkt_column: Some("House".into()), ..planar() })
                .unwrap()[0]
        ),
        TRIANGLE
    );
}

#[test]
fn lists_of_points_give_the_same_triangle() {
    for text in [
        "0 0\n4.5 0\n0 3\n",
        "  0   0\r\n\r\n4.5\t0 \r\n0 3\r\n0 0",
        "0\t0\n4.5 0\n0 3\n",
        "0,0\n4.5,0\n0,3\n",
        "0, 0\n4.5, 0\n0, 3\n",
        "0;0\n4,5;0\n0;3\n",
        "0 0\n4,5 0\n0 3\n",
        "0 0 7\n4.5 0 7\n0 3 7\n",
        "# x y\n0 0\n# the tip, at 4.5\n4.5 0\n0 3\n",
        "My plot\nX Y\n0 0\n4.5 0\n0 3\n",
        "Plot 7 north\n\n0 0\n4.5 0\n0 3\n",
        "n,y,x\n1,0,0\n2,0,4.5\n3,3,0\n",
    ] {
        assert_eq!(sketches("a.txt", text), ["0 0,4.5 0,0 3"], "{text}");
    }
}

#[test]
fn no_point_is_dropped_or_split_silently() {
    assert_eq!(sketches("a.txt", "0 0\n4 0\n4 x\n0 4\n"), ["bad-coordinate"]);
    assert_eq!(sketches("a.txt", "NaN 0\n4 0\n4 4\n0 4\n"), ["bad-coordinate"]);
    assert_eq!(sketches("a.txt", "0,0\n4,5,0\n0,3\n"), ["malformed"]);
    for text in ["O 0\n4 0\n4 4\n0 4\n", "0\n4 0\n4 4\n0 4\n", "long,deep\n30,8\n200,80\n50,20\n"] {
        assert!(refusal("a.txt", text).starts_with("expected GeoJSON"), "{text}");
    }
    for error in ["#DIV/0!", "#N/A", "#NAME?", "#####"] {
        assert_eq!(
            sketches("a.csv", format!("x,y\n0,0\n4,0\n{error},4\n0,4\n")),
            ["bad-coordinate"],
            "{error}"
        );
    }
    assert_eq!(remedies("a.txt", "1 0 0\n2 4 0\n3 0 3\n"), [Remedy::Points]);
}

#[test]
fn tables_that_cannot_be_used_say_why() {
    for (text, cause) in [
        ("width,height\n", "no records"),
        ("width,height,Width\n2,1,3\n", "cannot all be used"),
        ("%PDF-1.7", "save the drawing as DXF"),
    ] {
        let refusal = refusal("a.csv", text);
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_row_of_totals_is_told_by_its_label_or_by_its_sums() {
    let verdict = |last: &str| {
        let text = format!("part,length,width,qty\nx,1800,240,2\ny,600,300,3\n{last}");
        sketches("a.csv", text).remove(2)
    };
    for last in [
        "Grand Total,2400,540",
        "Sub-total:,2401,541",
        "TOTAL,5400,1380,5",
        "Summe,1,1",
        "Oak total,2000,500",
        "Total oak,2400,540",
        ",2400,540",
        ",5400,1380,5",
    ] {
        assert_eq!(verdict(last), "not-a-polygon", "{last}");
    }
    for last in [
        "z,2400,540,1",
        ",2400,541",
        "Total Gym shelf,500,200,1",
        "Total Gym base,900,500,1",
        "Summer house door,2400,540",
    ] {
        assert!(verdict(last).starts_with("0 0,"), "{last}");
    }
    assert_eq!(sketches("a.csv", "length,width\n11,7\n13,5\n17,3\n41,15")[3], "not-a-polygon");
    assert_eq!(sketches("a.csv", "length,width\n1,1\n2,2\n3,3\n6,6")[3], "0 0,6 0,6 6,0 6");
    assert_eq!(sketches("a.csv", "part,length,width,client\nsign,2,1,Total"), ["0 0,2 0,2 1,0 1"]);
    assert_eq!(sketches("a.csv", "length,width\n2,1\n4,2\n6,3")[2], "0 0,6 0,6 3,0 3");
    assert_eq!(sketches("a.csv", "id,length,width\n1,2,1\n2,4,2\n3,6,3\n4,12,6")[3], "0 0,12 0,12 6,0 6");
}

#[test]
fn a_length_under_another_name_is_never_dropped() {
    for heading in ["Lgth", "lengthMm"] {
        assert_eq!(sizes(&read("a.csv", format!("{heading},Width,Height\n1800,240,18"))), [[1800.0, 240.0]]);
    }
    for heading in ["Long", "Länge", "cutLength"] {
        assert_eq!(remedies("a.csv", format!("{heading},Width,Height\n1800,240,18")), [Remedy::Sizes]);
    }
    for others in ["long,lat,width,height\n5,46", "Long edge banding,Edge length 1,width,height\n2,ABS"] {
        assert_eq!(sizes(&read("a.csv", format!("{others},30,8"))), [[30.0, 8.0]], "{others}");
    }
}

#[test]
fn an_outline_has_the_properties_that_its_corners_share() {
    let text = "lot,peg,owner,qty,x,y\nA,1,Eve,2,0,0\nA,2,,2,4,0\nA,3,Eve,3,0,3";
    let records = read_with("a.csv", text, &with_id("lot")).unwrap();
    let properties = records[0].properties.iter().map(|own| (&*own.name, own.value.as_text().unwrap()));
    assert_eq!(properties.collect::<Vec<_>>(), [("lot", "A"), ("owner", "Eve"), ("qty", "2 or 3")]);
}

#[test]
fn a_blank_line_after_a_closed_ring_ends_the_outline() {
    let after_square = |ring: &str| sketches("a.txt", format!("0 0\n9 0\n9 9\n0 9\n0 0\n\n{ring}"));
    assert_eq!(after_square("9 0\n12 0\n9 3\n9 0"), ["0 0,9 0,9 9,0 9", "9 0,12 0,9 3"]);
    assert_eq!(after_square("1 1\n2 1\n1 2\n1 1"), ["malformed"]);
}

#[test]
fn longitude_is_x_in_whichever_order_it_is_named() {
    let options = ReadOptions { points: Some(["lat".into(), "lon".into()]), ..planar() };
    assert_eq!(sketch(&read_with("a.csv", "lat,lon\n0,0\n0,4\n3,0", &options).unwrap()[0]), TRIANGLE);
}
