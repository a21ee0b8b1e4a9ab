//! Which format a file is taken for, what is said about it, and what its records are called.

use std::fs;

use text_index::input::{Format, Reader, WarningKind};

use crate::sequences::{assert_refused, assert_warns, read, records};
use crate::sources::{COMPRESSORS, assert_mentions, encodings};

#[track_caller]
fn assert_reads(file: impl AsRef<[u8]>, format: Format, expected: &[(&str, &str)]) {
    let input = read("-", file).unwrap();
    assert_eq!(records(&input.text), expected);
    assert_eq!((input.formats, input.warnings), (vec![format], vec![]));
}

#[test]
fn gff_gives_its_fasta_section_wherever_that_starts() {
    let feature = "c1\tProkka\tCDS\t1\t9\t.\t+\t0\tID=a;product=5'->3' exonuclease\n";
    for count in [1, 2000] {
        for (top, mark) in [
            ("##gff-version 3\n", "##FASTA\n"),
            ("", "##FASTA\n"),
            ("", ""),
        ] {
            let file = format!("{top}{}{mark}>c1\nacgt\n>c2\nGG\n", feature.repeat(count));
            assert_reads(file, Format::Fasta, &[("c1", "ACGT"), ("c2", "GG")]);
        }
    }
    assert_refused("a.gff", feature, &["no ##FASTA", "format `raw`"]);
}

#[test]
fn gfa_gives_its_segments() {
    for file in [
        "S\tutg1\tACGTGAATTCACGT\nS\t2\tgg",
        "# graph\nH\tVN:Z:1.0\nS\tutg1\tACGTGAATTCACGT\tLN:i:14\nL\tutg1\t+\t2\t-\t0M\n\nS\t2\tGG \nP\tp\t2+\t*\n",
        "H\tVN:Z:2.0\nS\tutg1\t14\tACGTGAATTCACGT\nS\t2\t2\tGG\tRC:i:1\n",
    ] {
        for form in encodings(file) {
            assert_reads(
                form,
                Format::Gfa,
                &[("utg1", "ACGTGAATTCACGT"), ("2", "GG")],
            );
        }
    }
    let long = "ACGT".repeat(100_000);
    let file = format!("S\ta\t{long}\nW\t{long}\nS\tb\tA\n");
    assert_reads(file, Format::Gfa, &[("a", &long), ("b", "A")]);

    let file = "S\ta\t*\tLN:i:9\nS\tb\tAC\n";
    assert_warns("-", file, &[("a", ""), ("b", "AC")], &["line 1", "empty"]);
    assert_refused("x.gfa", "S\ta\t*\n", &["no letters"]);
    for line in ["S\tb", "S\tb\tAC1", "S\tb\tAC GT", ">b"] {
        assert_refused("x.gfa", format!("S\ta\tAC\n{line}\n"), &["line 2"]);
    }
    let table = read("-", "S\tsize\tsmall\nM\tsize\tmedium\n").unwrap();
    assert_eq!(table.formats, [Format::Raw]);
}

#[test]
fn alignments_and_other_sequence_formats_are_named() {
    let files: [(&[u8], _); 12] = [
        (b"CLUSTAL W (1.83)\n\na   ACGT-A\nb   ACGTTA\n", "Clustal"),
        (b"# STOCKHOLM 1.0\na ACGU\n//\n", "Stockholm"),
        (
            b" 2 8\nHuman     ACGT ACGT\nChimp     ACGT AC-T\n",
            "PHYLIP",
        ),
        (b"2 4\nSalmo_gairMKVL\nH._sapiensMKIL\n", "PHYLIP"),
        (b"2 4\na acgt\nb ac-t\n", "PHYLIP"),
        (
            b">P1;CRAB_ANAPL\nALPHA CRYSTALLIN B CHAIN\nMDITIHNPLI*\n",
            "PIR",
        ),
        (b">DL;x\na plasmid\nACGT*\n", "PIR"),
        (b"#NEXUS\nbegin data;\n", "NEXUS"),
        (b"PileUp\n\n MSF: 4 Type: P Check: 1 ..\n", "MSF"),
        (b"##maf version=1\na score=1\n", "MAF"),
        (
            b"\x5d\0\0\x80\0\xff\xff\xff\xff\xff\xff\xff\xff\0\x1f",
            ".lzma",
        ),
        (b"ABIF\0\x65tdir", "Sanger"),
    ];
    for (file, format) in files {
        for name in ["x", "x.fa"] {
            assert_refused(name, file, &[format, "format `raw`"]);
        }
    }
    for name in ["g.fa.fai", "g.fna.gz.gzi", "g.fasta.ann"] {
        assert_refused(name, "chr\t4\t5\t4\t5\n", &["another program's index"]);
    }
    assert_reads(
        ">P1;a\nMKVLAAGIVG\n",
        Format::Fasta,
        &[("P1;a", "MKVLAAGIVG")],
    );
    assert_reads("3 4\n1 2\n", Format::Raw, &[("stdin", "3 4\n1 2\n")]);
}

#[test]
fn comments_do_not_hide_fasta_and_a_quotation_is_not_fasta() {
    for letters in ["MKVLAAGIVGLLLAQ", "MKV"] {
        let file = format!("# x\n>p\n# y\n{letters}");
        assert_reads(file, Format::Fasta, &[("p", letters)]);
    }
    assert_reads(">p\nMKV LAA GI\n", Format::Fasta, &[("p", "MKVLAAGI")]);
    for file in [
        "> quoted line\nThat is what he asked",
        ">quoted\n> twice\nThanks",
        "> so\nyes, at 10",
        "> 問\n答え",
    ] {
        assert_warns(
            "n.txt",
            file,
            &[("n.txt", file)],
            &["prose", "format `fasta`"],
        );
    }
    let expected = [("a", "MYPLASMIDACGTACGT")];
    assert_warns(
        "-",
        ">a\nMy plasmid\nACGTACGT",
        &expected,
        &["prose", "format `raw`"],
    );
}

#[test]
fn json_lines_stay_raw_with_a_hint() {
    let long = format!("{{\"text\": \"{}\"}}", "x".repeat(100_000));
    for file in ["{\"text\": \"a\\nb\"}\n", &long] {
        assert_warns("c", file, &[("c", file)], &["format `jsonl`"]);
    }
}

#[test]
fn gaps_and_a_mix_of_t_and_u_are_pointed_out() {
    let expected = [("a", "AC"), ("b", "AC--GT")];
    assert_warns("-", ">a\nAC\n>b\nAC--GT", &expected, &["\"b\" has gaps"]);
    let expected = [("a", "ACGT"), ("b", "ACGU")];
    assert_warns(
        "-",
        ">a\nACGT\n>b\nACGU",
        &expected,
        &["\"b\"", "both T and U"],
    );
    assert_reads(">p\nMKTUVLE", Format::Fasta, &[("p", "MKTUVLE")]);
}

#[test]
fn zeros_may_pad_gzip_and_bzip2() {
    for (_, compress) in &COMPRESSORS[..2] {
        let file = [
            compress(b">a\nAC"),
            vec![0; 3],
            compress(b"GT\n"),
            vec![0; 512],
        ];
        assert_reads(file.concat(), Format::Fasta, &[("a", "ACGT")]);
        assert_refused("x", [&file[0][..], b"\0junk"].concat(), &["other data"]);
    }
}

#[test]
fn names_that_clash_become_paths_and_a_prefix_parts_records() {
    let directory = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| {
        let path = directory.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    };
    let assert_names = |reader: Reader, paths: &[_], ends: &[&str]| {
        let input = reader.read(paths).unwrap();
        assert_eq!(
            (input.text.records().len(), &input.warnings),
            (ends.len(), &vec![])
        );
        for (record, end) in input.text.records().iter().zip(ends) {
            let is_path = end.contains('/') && record.name.ends_with(end);
            assert!(is_path || record.name == *end, "{record:?}");
        }
    };
    let notes = ["a/notes", "b/notes", "b/more"].map(|name| write(name, "Hi there"));
    assert_names(Reader::new(), &notes, &["a/notes", "b/notes", "more"]);

    let genomes = ["a/g.fa", "b/g.fa", "k.fa"].map(|name| write(name, ">c1\nAC\n"));
    let expected = ["a/g.fa#c1", "b/g.fa#c1", "k.fa#c1"];
    assert_names(Reader::new().prefix_names(true), &genomes, &expected);
    let remedy = |input: text_index::input::Input| input.warnings[0].remedy().map(|it| it.option);
    assert_eq!(
        remedy(Reader::new().read(&genomes).unwrap()),
        Some("prefix_names")
    );
    assert_eq!(remedy(read("-", ">a\nA\n>a\nC").unwrap()), None);

    let mixed = Reader::new().read(&[&genomes[0], &notes[2]]).unwrap();
    assert_eq!(mixed.warnings[0].kind, WarningKind::RawAmongSequences);
    assert_mentions(&mixed.warnings[0].to_string(), &["more"]);
}
