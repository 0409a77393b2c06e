use std::io::{self, Read};

use crate::*;

/// Gives one byte a call, so that every token straddles a refill.
struct Trickle(io::Cursor<String>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

/// `start`, and then `piece` for ever.
fn endless(start: &'static str, piece: &str) -> impl Read + Send + use<> {
    struct Cycle(io::Cursor<String>);
    impl Read for Cycle {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.set_position(self.0.position() % self.0.get_ref().len() as u64);
            self.0.read(buffer)
        }
    }
    start.as_bytes().chain(Cycle(io::Cursor::new(piece.repeat(10_000))))
}

#[test]
fn a_pipe_can_be_read_again_and_again() {
    let count = 3000;
    for text in [
        collection(&vec![feature(r#""id":"\u00e9","#); count]),
        format!("{WKT}\r\n").repeat(count),
        format!("n,WKT\r\n{}", format!("\"a\"\"\",\"{WKT}\"\r\n").repeat(count)),
    ] {
        let input = Input::from_reader(Trickle(io::Cursor::new(text)), &planar()).unwrap();
        assert_eq!(input.records().unwrap().take(2000).count(), 2000);
        assert!(records(&input).unwrap().iter().all(|record| sketch(record) == TRIANGLE));
        let last = input.into_records().unwrap().last().unwrap().unwrap();
        assert_eq!(last.index, count - 1);
    }
}

#[test]
fn records_come_before_the_stream_ends() {
    for (start, piece) in
        [("", format!("{WKT}\n")), ("", feature("") + "\n"), ("width,height\n", "2,1\n".into())]
    {
        let records = Input::from_reader(endless(start, &piece), &planar()).unwrap().into_records().unwrap();
        assert_eq!(records.map(Result::unwrap).nth(50_000).unwrap().id, "50000");
    }
}

#[test]
fn an_endless_record_is_refused() {
    for (start, piece, cause) in [
        ("", "\0", "not text"),
        ("width,height\n1,1\n", ",", "more than 16384 cells"),
        (r#"{"features":[{"coordinates":"#, "[", "bytes in one record"),
        ("POLYGON ((x", "a", "bytes in one record"),
    ] {
        let refusal = Input::from_reader(endless(start, piece), &planar()).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{start}: {refusal}");
    }
}

#[test]
fn a_record_past_a_limit_is_an_error_row() {
    let many = |piece: &str, count| piece.repeat(count);
    for (text, cause) in [
        (format!("POLYGON (({}0 0))", many("0 0,", 10_000_010)), "10000000 vertices"),
        (format!("MULTIPOLYGON ({}EMPTY)", many("EMPTY,", 1_000_000)), "1000000 rings"),
        (format!(r#"{{"type":"Polygon","coordinates":[{}[]]}}"#, many("[],", 1_000_000)), "1000000 rings"),
        (format!(r#"{{"properties":{{"a":"{}"}}}}"#, many("a", 17 << 20)), "bytes of properties"),
        (format!(r#"{{"properties":{{{}"a":1}}}}"#, many(r#""a":1,"#, 20_000)), "16384 properties"),
    ] {
        let good = if text.starts_with('{') { GEOMETRY } else { WKT };
        let records = read("", format!("{text}\n{good}"));
        assert_eq!(records.iter().map(sketch).collect::<Vec<_>>(), ["too-large", TRIANGLE]);
        assert!(message(&records[0]).contains(cause), "{}", message(&records[0]));
    }
}

#[test]
fn a_failed_read_is_not_taken_for_the_end() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is gone"))
        }
    }
    let stream = io::Cursor::new(format!("{WKT}\n").repeat(10_000)).chain(Failing);
    let input = Input::from_reader(stream, &planar()).unwrap();
    assert_eq!(records(&input).unwrap_err().to_string(), "the disk is gone");
}
