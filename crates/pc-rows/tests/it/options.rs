use pc_rows::Spelling;

use crate::*;

#[test]
fn every_choice_of_an_option_is_taken_in_any_letter_case_and_nothing_else_is() {
    for name in
        ["algorithm", "case", "coordinates", "shape-coordinates", "decimal", "format", "geometry", "strategy"]
    {
        let choices = Options::choices(name).unwrap();
        choices.iter().for_each(|choice| Options::default().set(name, &choice.to_uppercase()).unwrap());
        let message = Options::default().set(name, "other").unwrap_err().to_string();
        assert!(choices.iter().all(|choice| message.contains(choice)), "{message}");
    }
    assert_eq!(
        Options::default().set("shape-margin", "1").unwrap_err().to_string(),
        "there is no such option"
    );
}

#[test]
fn an_option_for_one_input_leaves_the_others_alone() {
    let mut options = Options::new(Task::Assign);
    for (name, text) in
        [("shape-id", "part"), ("margin-field", "kerf"), ("match", "wood"), ("encoding", "gbk")]
    {
        options.set(name, text).unwrap();
    }
    let said = [Role::Shapes, Role::Containers, Role::Obstacles(0)].map(|role| options.reading(role));
    assert_eq!(said.each_ref().map(|own| own.id.as_deref()), [Some("part"), None, None]);
    assert_eq!(said.each_ref().map(|own| own.fields.join(" ")), ["wood", "kerf wood", ""]);
    assert!(said.iter().all(|own| own.encoding.as_deref() == Some("gbk")));
}

#[test]
fn a_remedy_names_the_option_of_its_input_in_the_words_of_the_front_end() {
    let spelling = Spelling {
        option: |name, value| (value != "lonlat").then(|| format!("{name}: {value}")),
        system_of_obstacles: "",
    };
    let refusal = Run::new("fit", "POLYGON ((10 60, 10.001 60, 10 60.001))", "9x9").err().unwrap();
    let expected = "cannot read Shapes: its coordinates could be lon/lat or plain lengths; give shape-coordinates: planar";
    assert_eq!(spelling.refusal(&refusal, |role| format!("{role:?}")), expected);
}

#[test]
fn the_limits_of_a_rectangle_are_converted_to_the_unit_of_the_containers() {
    let mut options = Options::new(Task::Rectangle);
    options.set("width", "..1ft").unwrap();
    let board = Input::from_word("30x20in", &options.reading(Role::Containers)).unwrap().unwrap();
    let fits = |area| {
        let mut options = options.clone();
        options.set("area", area).and_then(|()| options.set("rotate", "0")).unwrap();
        let solver = RowSolver::for_inputs(options, None, board.metadata(), Vec::new()).unwrap();
        solver.solve(None, &solver.container(board.records().unwrap().next().unwrap().unwrap())).rows[0].fits
    };
    assert_eq!(["2.49 sq ft", "2.51 sq ft"].map(fits), [Some(true), Some(false)]);
}
