use pc_crs::Unit;

use crate::*;

fn run(text: &str, options: &str) -> Result<Run, Refusal> {
    Run::new(&format!("fit --coordinates=planar --format=wkt --geometry=container{options}"), "1x1", text)
}

/// The far corner of each rectangle, and the unit of all.
fn sizes(text: &str, options: &str) -> (Vec<[f64; 2]>, &'static str) {
    let run = run(text, options).expect(text);
    (
        parts(&run.written()).iter().map(|parts| parts[0][0][2].into()).collect(),
        run.rows()[0].unit.map_or("", Unit::name),
    )
}

fn errors(text: &str) -> Vec<Option<&'static str>> {
    run(text, "").expect(text).rows().iter().map(|row| row.error).collect()
}

#[test]
fn a_unit_may_be_named_in_a_heading_a_cell_or_a_column() {
    for text in [
        "Length (in),Width (in)\n24,12",
        "length [Inches],width [in]\n24,12",
        "length_in,width_in\n24,12",
        "Length in inches,Width (finished; in)\n24,12",
        "Length\",Width\"\n24,12",
        "length (in),width\n24,12",
        "length (in),width (ft)\n24,1",
        "length,width\n24\",304.8 mm",
        "length (mm),width (mm)\n24 in,1'",
        "name,length,width\n,[in],[in]\na,24,12",
        "length,width,Unit\n24,12,in",
        "Length (decimal inches),Width (decimal inches)\n24,12",
        "Length (in) finished,Width (in) finished\n24,12",
        "Length (cut) (in),Width (cut) (in)\n24,12",
        "Length (pouces),Width (pouces)\n24,12",
        "lengthInches,widthInches\n24,12",
        "length,width,UOM\n24,12,in",
        "length (in),width (in),qty,UOM\n24,12,3,m",
        "length,width,Unit of length\n24,12,in",
        "length,unit,width,unit\n24,in,1,ft",
        "unit,length,unit,width\nin,24,ft,1",
        "length,width,width_unit,length_unit\n24,1,ft,in",
        "Cut list (all sizes in inches)\nlength,width\n24,12",
        "Cut list in inches!\nlength,width\n24,12",
        "Wall unit M\nUnits,in\nlength,width\n24,12",
        "Sheet size (ft),8x4\nLength in inches\nlength,width\n24,12",
        "Built-in wardrobe - dimensions in decimal inches,2024-05-01\nlength,width\n24,12",
        ",Size (in),,Thickness (mm)\nname,length,width,thickness\na,24,12,18",
    ] {
        assert_eq!(sizes(text, ""), (vec![[24.0, 12.0]], "in"), "{text}");
    }
    assert_eq!(sizes("length,width,unit\n24,12,3B", "").1, "");
    assert_eq!(errors("length,width,unit\n2,1,m\n2,1,rod")[1], Some("malformed"));
}

#[test]
fn words_that_only_look_like_units_name_none() {
    for text in [
        "18 mm birch for Block M\nlength,width\n24,12",
        "Bed foot, saved at 9 a.m.\nlength,width\n24,12",
        "length (cut),width (cut)\n24,12",
        "length (px),width (px)\n24,12",
        "length (trimmed),width (trimmed)\n24,12",
        "length (in stock),width (in stock)\n24,12",
        "length,width,unit\n24,12,pcs",
        "length,width,Unit\n24,12,Kitchen",
    ] {
        assert_eq!(sizes(text, ""), (vec![[24.0, 12.0]], ""), "{text}");
    }
}

#[test]
fn a_title_that_speaks_of_something_else_gives_no_unit() {
    for title in [
        "TV unit - built in",
        "Kitchen (walk-in)",
        "Wall unit M",
        "Size: M",
        "Bed foot unit",
        "Shed (back yard)",
        "Cut list for KM Ltd",
        "Kerf (mm),3",
        "Thickness,18,mm",
        "Sheet size (ft): 8x4",
        "Date (dd/mm/yyyy),01/02/2024",
    ] {
        let text = format!("{title}\nname,length,width\na,24,12");
        assert_eq!(sizes(&text, ""), (vec![[24.0, 12.0]], ""), "{title}");
        assert!(run(&text, "").unwrap().containers.notices().is_empty(), "{title}");
    }
}

#[test]
fn a_unit_that_is_unknown_or_in_doubt_is_never_passed_over() {
    for text in [
        "length (tum),width (tum)\n24,12",
        "length (0.1 in),width (0.1 in)\n24,12",
        "length (ft/in),width (ft/in)\n24,12",
        "Kitchen (mm),2024-05-01\nlength,width\n24,12",
        "Sizes in inches and mm\nlength,width\n24,12",
    ] {
        assert_eq!(remedies(run(text, "").err().unwrap()), [Remedy::Units], "{text}");
        assert_eq!(sizes(text, " --units=in"), (vec![[24.0, 12.0]], "in"), "{text}");
    }
    assert_eq!(errors("length,width,unit\n24,12,tum"), [Some("malformed")]);
    assert_eq!(sizes("length,width,unit\n24,12,tum", " --units=in").1, "in");
}

#[test]
fn a_second_header_may_not_change_what_the_columns_mean() {
    let after = |header: &str| format!("length (in),width (in)\n48,24\n\n{header}\n400,200");
    for header in ["length (mm),width (mm)", "mm,mm", "Sizes in mm", "width (in),length (in)"] {
        assert!(run(&after(header), "").err().unwrap().to_string().starts_with("line 4 "), "{header}");
    }
    for row in ["length (in),width (in)", "Wall unit M,", "size M,tbd"] {
        assert_eq!(errors(&after(row)).len(), 3, "{row}");
    }
}

#[test]
fn shapes_take_the_unit_of_their_first_size_before_the_containers() {
    let rows = Run::new("largest --rotate=none", "length,width\n2 in,1 in\n2,1", "508x400mm").unwrap().rows();
    assert_eq!(rows[1].shape_area, Some(50.8 * 25.4));
    approx::assert_relative_eq!(rows[1].scale.unwrap(), 10.0, max_relative = 1e-12);
}

#[test]
fn a_table_takes_the_unit_of_its_first_size() {
    let text = "length,width,unit\n600,400,mm\n24,12,in\n2,1,\n";
    assert_eq!(sizes(text, ""), (vec![[600.0, 400.0], [609.6, 304.8], [2.0, 1.0]], "mm"));
    assert_eq!(sizes(text, " --units=m").0[2], [2000.0, 1000.0]);
}

#[test]
fn containers_without_a_unit_adopt_one_but_never_choose() {
    let adopt = |text: &str, shape: &str, margin: &str| {
        Run::new(&format!("fit --margin={margin}"), shape, text)
            .map(|run| run.rows()[0].unit)
            .map_err(remedies)
    };
    let refused = Err(&[Remedy::Units][..]);
    assert_eq!(adopt("w,h\n2,1", "1x1", "1"), Ok(None));
    assert_eq!(adopt("w,h\n2,1", "1x1in", "1in"), Ok(Some(Unit::INCH)));
    assert_eq!(adopt("w,h\n2,1", "1x1in", "1m"), refused);
    assert_eq!(adopt("w,h\n2,1\n2 in,1 in", "1x1", "1"), refused);
    assert_eq!(adopt("w,h\n2 ft,1", "1x1in", "1m"), Ok(Some(Unit::FOOT)));
}
