//! Repairs, pictures and grading.

use crate::measure::{Bench, Timing};
use crate::table::row;
use crate::workloads::{self, dfa_block, random_table};
use std::fs::File;
use std::io::Write;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub fn repair(bench: &Bench) {
    let mut rng = fastrand::Rng::with_seed(1);
    for mistakes in [1, 2] {
        let mut slowest = None::<Timing>;
        let mut wrong = 0;
        let mut fixed = 0;
        for _ in 0..200 {
            let right = random_table(&mut rng, 10);
            let script = format!(
                "{}{}assert A == minimize(B)",
                dfa_block("A", &workloads::mutated(&right, mistakes, &mut rng)),
                dfa_block("B", &right)
            );
            let timing = bench.fa(&["--json", "-e", &script], 1);
            wrong += usize::from(timing.output.contains("\"passed\": false"));
            fixed += usize::from(timing.output.contains("\"edits\""));
            slowest = slowest
                .filter(|slowest| slowest.milliseconds > timing.milliseconds)
                .or(Some(timing));
        }
        slowest.iter().for_each(|slowest| {
            row(
                &format!("mistakes: {mistakes}; {fixed} of {wrong} fixed; the slowest"),
                slowest,
                None,
            )
        });
    }
}

pub fn grade(bench: &Bench) {
    for students in [1_000, 100] {
        let (key, submissions) = workloads::class(students);
        bench.write("key.fa", key);
        let mut download = ZipWriter::new(File::create(bench.path("class.zip")).unwrap());
        for (id, text) in submissions.into_iter().enumerate() {
            let name = format!("Student {id}_{id}_assignsubmission_file/homework.fa");
            download.start_file(name, SimpleFileOptions::default()).unwrap();
            download.write_all(text.as_bytes()).unwrap();
        }
        download.finish().unwrap();
        let timing = bench.fa(&["grade", "--json", "key.fa", "--class", "class.zip"], 3);
        let wrong = timing.output.matches("\"status\": \"wrong\"").count();
        row(&format!("{students} students × 10 problems from a zip, {wrong} wrong"), &timing, None);
    }
}

pub fn pictures(bench: &Bench) {
    let mut rng = fastrand::Rng::with_seed(1);
    for states in [6, 12, 50] {
        let draw = |index| {
            let name = format!("A{index}");
            dfa_block(&name, &random_table(&mut rng, states))
                + &format!("save {name} to \"a.svg\"\n")
        };
        bench.write("draw.fa", (0..20).map(draw).collect());
        let mut timing = bench.fa(&["draw.fa"], 3);
        timing.milliseconds /= 20.0;
        row(&format!("a picture of a random DFA of {states} states (mean of 20)"), &timing, None);
    }
    let mut answers = || {
        let block = |problem: usize| {
            dfa_block(&format!("P{problem}"), &random_table(&mut rng, 6 + problem))
        };
        String::from_iter((0..5).map(block))
    };
    let problems = (0..5).map(|problem| format!("problem P{problem} {{ answer /(a|b)*abb/ }}\n"));
    bench.write("key.fa", format!("alphabet {{a, b}}\n{}", String::from_iter(problems)));
    let paths: Vec<_> = (0..200).map(|student| format!("s{student}.fa")).collect();
    paths.iter().for_each(|path| bench.write(path, answers()));
    let mut arguments = vec!["grade", "--html", "pages", "key.fa"];
    arguments.extend(paths.iter().map(String::as_str));
    row(
        "pages for 200 students × 5 different DFAs of 6 to 10 states",
        &bench.fa(&arguments, 1),
        None,
    );
}
