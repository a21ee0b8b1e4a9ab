//! `repeats`, `match` and `plot`, alone and against MUMmer, GenomeTools, bedtools and Chromium.

use serde_json::{Value, json};
use text_search::dna::reverse_complement;

use crate::sandbox::{Sandbox, has_peer, project_file, random_dna};

const REFERENCE: &str = ">a\nTTGATTACAGG\n>b\nCCTGTAATCCNNNNNNNNAGATTACAT\n";
const QUERY: &str = ">none\nCCCC\n>q\nccgattacagga\n";
const HEADER: &str = "#record1 start1 end1 record2 start2 end2 name length strand1 strand2";

/// The lines that a command prints, with single spaces between the fields.
fn lines(sandbox: &Sandbox, script: &str) -> Vec<String> {
    let output = sandbox.shell(script).ok();
    output
        .lines()
        .map(|line| Vec::from_iter(line.split_whitespace()).join(" "))
        .collect()
}

fn sorted(mut lines: Vec<String>) -> Vec<String> {
    lines.sort();
    lines
}

fn small() -> Sandbox {
    let sandbox = Sandbox::indexed(REFERENCE);
    sandbox.write("query.fa", QUERY);
    sandbox
}

fn reversed(letters: &str) -> String {
    String::from_utf8(reverse_complement(letters.as_bytes())).unwrap()
}

/// The example genome in three records with a gap, and a query of its parts: moved, inverted,
/// doubled and mutated.
fn rearranged() -> Sandbox {
    let fasta = String::from_utf8(project_file("datasets/genome.fa")).unwrap();
    let genome: String = fasta.lines().skip(1).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut mutate = |letter| {
        if random.usize(..60) == 0 {
            random.choice(*b"ACGTN").unwrap().into()
        } else {
            letter
        }
    };
    let changed: String = genome.chars().map(&mut mutate).collect();

    let (one, two, three) = (
        &genome[..8_000],
        &genome[8_000..30_000],
        reversed(&genome[30_000..]),
    );
    let sandbox = Sandbox::indexed(format!(
        ">one\n{one}NNNNNNNNNNNNNNNNNNNNNNNN{one}\n>second\n{two}\n>3\n{three}\n"
    ));
    let (p, q) = (
        [&changed[40_000..], &changed[10_000..15_000].repeat(2)].concat(),
        reversed(&changed[..41_000]),
    );
    sandbox.write("query.fa", format!(">p\n{p}\n>none\nACGT\n>q\n{q}\n"));
    sandbox
}

#[test]
fn repeats_are_bedpe_with_the_earlier_copy_first() {
    let sandbox = small();
    let repeats = |flags| lines(&sandbox, &format!("lce-index repeats {flags}"));
    let (direct, longest) = ("a 2 9 b 19 26 . 7 + +", "a 2 11 b 0 9 . 9 + -");
    assert_eq!(repeats("-l 7"), [HEADER, direct]);
    assert_eq!(repeats("-l 8"), [HEADER]);
    assert_eq!(
        repeats("-l 7 --strand both"),
        [HEADER, direct, longest, "b 2 9 b 19 26 . 7 + -"]
    );
    assert_eq!(
        repeats("-l 7 --all-letters"),
        [HEADER, direct, "b 10 17 b 11 18 . 7 + +"]
    );
    assert_eq!(repeats("--longest --strand both"), [HEADER, longest]);
    assert_eq!(
        repeats("--longest --one-based"),
        [HEADER, "a 3 9 b 20 26 . 7 + +"]
    );
    let row: Value = serde_json::from_str(&repeats("-l 7 --json")[0]).unwrap();
    assert_eq!([&row["record2"], &row["start2"]], [&json!("b"), &json!(19)]);
}

#[test]
fn the_longest_repeat_of_the_example_genome_lies_in_its_two_operons() {
    let sandbox = Sandbox::indexed(project_file("datasets/genome.fa"));
    let rows = lines(
        &sandbox,
        "lce-index repeats --longest --strand both | cut -f 2,5,8",
    );
    assert_eq!(rows[1..], ["6641 48043 2815"]);
}

#[test]
fn every_kind_of_index_prints_the_same() {
    let sandbox = rearranged();
    for kind in ["fm", "compact"] {
        sandbox
            .run(["build", "genome.fa", "--kind", kind, "-o", kind])
            .ok();
    }
    let long = [
        "repeats -l 50 --strand both",
        "repeats --longest --strand both",
        "repeats -l 50 --all-letters",
        "match query.fa -l 50 --strand both",
        "match query.fa -l 60 --strand both --mode mum --format mummer",
        "plot query.fa -l 50 -o plot.svg --json",
    ];
    let others = [
        "repeats -l 12 --strand both",
        "match query.fa -l 11 --strand both",
        "match query.fa --strand both",
        "match query.fa --strand both --mode mum-reference",
        "find --strand both GATC GCTGGTGG AGAGTTTGATCATGGCTCAG",
        "find --strand both -k 3 AGAGTTTGATCCTGGCTCAG",
        "find --top 2 GATC",
        "tandems -l 10",
        "palindromes -l 8 --max-gap 10 -k 1",
        "unique",
    ];
    let on_fm = long.iter().chain(&others).map(|command| (command, "fm"));
    for (command, kind) in on_fm.chain(long.iter().map(|command| (command, "compact"))) {
        let on = |index| sandbox.run(format!("{command} -x {index}").split(' ')).ok();
        let expected = on("genome.fa.lce");
        assert!(
            expected.lines().count() > 1 || command.starts_with("plot"),
            "{command}: {expected}"
        );
        assert!(on(kind) == expected, "{command} on {kind}");
    }
    let short = sandbox.run(["match", "query.fa", "-x", "compact"]);
    short.fails(1, &["-l 50", "lce-index build"]);
}

#[test]
fn matches_come_in_three_formats() {
    let sandbox = small();
    let matches = |flags| {
        lines(
            &sandbox,
            &format!("lce-index match query.fa -l 8 --strand both {flags}"),
        )
    };
    assert_eq!(
        matches(""),
        [HEADER, "a 2 11 q 2 11 . 9 + +", "b 0 9 q 2 11 . 9 + -"]
    );
    assert_eq!(
        matches("--format paf --one-based"),
        [
            "q 12 2 11 + a 11 2 11 9 9 255",
            "q 12 2 11 - b 27 0 9 9 9 255"
        ]
    );
    assert_eq!(
        matches("--format mummer"),
        [
            "> none",
            "> none Reverse",
            "> q",
            "a 3 3 9",
            "> q Reverse",
            "b 1 11 9"
        ]
    );
    assert_eq!(
        lines(
            &sandbox,
            "gzip <query.fa | lce-index match - -l 8 --strand both"
        ),
        matches("")
    );
}

#[test]
fn a_query_is_read_in_the_case_of_the_index() {
    let sandbox = small();
    sandbox.write("bare.txt", "gattacagg");
    let raw = sandbox.run(["match", "bare.txt", "-l", "8"]);
    assert!(raw.stderr.contains("neither FASTA nor FASTQ"), "{raw:?}");

    sandbox
        .run(["build", "query.fa", "--keep-case", "-o", "genome.fa.lce"])
        .ok();
    assert_eq!(
        lines(&sandbox, "lce-index match query.fa -l 8"),
        [HEADER, "q 0 12 q 0 12 . 12 + +"]
    );
    assert_eq!(lines(&sandbox, "lce-index match genome.fa -l 8"), [HEADER]);
}

#[test]
fn wrong_calls_say_what_is_wrong() {
    let sandbox = Sandbox::indexed(">protein\nMKVLAAGITGLLAMKVLW\n");
    sandbox.write("query.svg", QUERY);
    for (call, code, part) in [
        ("repeats", 2, "--min-length"),
        ("repeats -l 0", 2, "--min-length"),
        ("repeats -l 3 --strand both", 1, "not DNA"),
        ("match genome.fa --strand reverse", 1, "not DNA"),
        ("match missing.fa", 1, "missing.fa"),
        ("match genome.fa --format mummer --json", 2, "JSON"),
        ("plot -o plot.gif", 2, ".svg, .png or .html"),
        ("plot -o plot.svg --mode mum", 2, "QUERY"),
        ("plot -o plot.svg --strand both", 1, "not DNA"),
        ("plot -o missing/plot.svg", 1, "directory"),
        ("plot query.svg -o query.svg", 1, "is an input"),
    ] {
        let outcome = sandbox.run(call.split(' '));
        assert_eq!(outcome.stdout, "");
        outcome.fails(code, &[part]);
    }
    assert_eq!(sandbox.files(), ["genome.fa", "genome.fa.lce", "query.svg"]);
    sandbox.run(["plot", "-o", "protein.svg"]).ok();
}

#[test]
#[cfg(target_os = "linux")]
fn billions_of_pairs_stream_in_little_memory_until_the_reader_leaves() {
    let sandbox = Sandbox::indexed(format!(">r\n{}\n", random_dna(1, 300_000)));
    for command in ["repeats", "match genome.fa"] {
        let script =
            format!("ulimit -d 200000; lce-index {command} -l 1 -t 2 | head -n 1000000 | wc -l");
        assert_eq!(lines(&sandbox, &script), ["1000000"]);
    }
}

#[test]
fn matches_are_the_rows_of_mummer() {
    if !has_peer("mummer") {
        return;
    }
    let sandbox = rearranged();
    for (mode, flag) in [
        ("mum", "mum"),
        ("mum-reference", "mumreference"),
        ("mem", "maxmatch"),
    ] {
        let ours =
            format!("lce-index match query.fa --mode {mode} --strand both -l 12 --format mummer");
        let theirs = format!("mummer -{flag} -b -c -n -l 12 genome.fa query.fa");
        // Matches that start together in the query come in the order of MUMmer's tree.
        let order = if mode == "mem" {
            "awk '/^>/ { header = $0 } { print header, $0 }' | sort"
        } else {
            "cat"
        };
        let [ours, theirs] =
            [ours, theirs].map(|command| sandbox.shell(&format!("{command} | {order}")).ok());
        assert!(ours.lines().count() > 500);
        assert!(ours == theirs, "{mode} differs");
    }
}

#[test]
fn mgaps_and_mummerplot_take_the_matches() {
    if !["mummer", "mgaps", "mummerplot"].into_iter().all(has_peer) {
        return;
    }
    let sandbox = rearranged();
    sandbox.write("genome.fa", project_file("datasets/genome.fa"));
    sandbox.shell("lce-index build genome.fa && lce-index match query.fa --mode mum --strand both --format mummer >ours").ok();
    sandbox
        .shell("mummer -mum -b -c -n genome.fa query.fa >theirs")
        .ok();
    // Without gnuplot, mummerplot warns and still writes what it would have plotted.
    for script in [
        "mgaps -C <$f",
        "mummerplot --postscript -p $f $f >/dev/null; cat $f.fplot $f.rplot",
    ] {
        let [ours, theirs] =
            ["ours", "theirs"].map(|file| lines(&sandbox, &format!("f={file}; {script}")));
        assert!(ours.len() > 100 && ours == theirs, "{script}");
    }
}

#[test]
fn repeats_are_the_pairs_of_genometools() {
    if !has_peer("gt") {
        return;
    }
    let sandbox = rearranged();
    let ours = "lce-index repeats -l 12 --strand both | awk 'BEGIN { n[\"one\"] = 0; n[\"second\"] = 1; n[3] = 2 }
        !/^#/ { print $8, n[$1], $2, ($10 == \"+\" ? \"F\" : \"P\"), $8, n[$4], $5 }'";
    let theirs = "gt suffixerator -db genome.fa -dna -suf -lcp -tis -ssp -indexname gt &&
        gt repfind -f -p -l 12 -ii gt | grep -v '^#'";
    let [ours, theirs] = [ours, theirs].map(|script| sorted(lines(&sandbox, script)));
    assert!(ours.len() > 300);
    assert_eq!(ours, theirs);
}

#[test]
fn bedtools_takes_the_pairs_and_finds_the_same_letters_in_both_copies() {
    if !has_peer("bedtools") {
        return;
    }
    let sandbox = rearranged();
    let pairs = lines(
        &sandbox,
        "lce-index repeats -l 14 --strand both | tee pairs.bedpe",
    )
    .len()
        - 1;
    let copies = |columns| {
        lines(
            &sandbox,
            &format!(
                "sed 1d pairs.bedpe | cut -f {columns} | bedtools getfasta -s -tab -fi genome.fa -bed - | cut -f 2"
            ),
        )
    };
    assert_eq!(copies("1-3,7-9").len(), pairs);
    assert_eq!(copies("1-3,7-9"), copies("4-8,10"));

    sandbox.write("all.bed", "one\t0\t99999\nsecond\t0\t99999\n3\t0\t99999\n");
    let overlaps = lines(
        &sandbox,
        "bedtools pairtobed -a pairs.bedpe -b all.bed -type both",
    );
    assert_eq!(overlaps.len(), 2 * pairs);
}

/// Names that would end an element, an attribute or a script, or that XML cannot hold.
const NAMES: [&str; 3] = ["<script>", "</script><i/id=\"x\">&amp;", "'\u{fffe}]]>"];

/// Three records of 4000 letters. The query holds the first, and the reverse of the second.
fn awkwardly_named() -> Sandbox {
    let [a, b, c] = [1, 2, 3].map(|seed| random_dna(seed, 4000));
    let sandbox = Sandbox::indexed(format!(
        ">{}\n{a}\n>{}\n{b}\n>{}\n{c}\n",
        NAMES[0], NAMES[1], NAMES[2]
    ));
    sandbox.write(
        "<b>.fa",
        format!(">{}\n{a}\n>inverted\n{}\n", NAMES[0], reversed(&b)),
    );
    sandbox
}

/// Loads `page` in Chromium, runs the body of a function after it, and gives what that returns.
fn in_chromium(sandbox: &Sandbox, page: &str, probe: &str) -> Value {
    let script = format!(
        r#"<script>(async () => {{ {probe} }})().catch((error) => ({{ error: error.stack }})).then((result) => {{
            const escape = (sign) => "\\u00" + sign.charCodeAt(0).toString(16);
            document.documentElement.textContent = JSON.stringify(result).replace(/[<>&]/g, escape);
        }})</script>"#
    );
    sandbox.write("probe.html", format!("{page}{script}"));
    let chromium = r#"chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync \
        --disable-background-networking --disable-component-update --user-data-dir=profile \
        $([ "$(id -u)" = 0 ] && echo --no-sandbox) --window-size=1100,1000 --virtual-time-budget=5000 \
        --dump-dom "file://$PWD/probe.html""#;
    let dom = sandbox.shell(chromium).ok();
    let json = dom.rsplit(['<', '>']).nth(2).unwrap();
    serde_json::from_str(json).unwrap_or_else(|_| panic!("the probe did not run: {dom}"))
}

/// Defines `colourAt(canvas, x, y)`: the strand whose colour is near a pixel, or null.
const COLOUR_AT: &str = r#"
    const colourAt = (canvas, x, y) => {
        const pixels = canvas.getContext("2d").getImageData(x - 8, y - 8, 17, 17).data;
        for (let k = 0; k < pixels.length; k += 4) {
            const [red, , blue] = pixels.subarray(k);
            if (Math.abs(red - blue) > 100) return blue > red ? "forward" : "reverse";
        }
        return null;
    };"#;

#[test]
fn the_page_draws_zooms_and_names_the_match_under_the_pointer() {
    if !has_peer("chromium") {
        return;
    }
    let sandbox = awkwardly_named();
    sandbox
        .run(["plot", "<b>.fa", "-l20", "-o", "plot.html"])
        .ok();
    let page = String::from_utf8(sandbox.read("plot.html")).unwrap();
    let probe = r##"
        const plot = document.querySelector("canvas"), box = plot.getBoundingClientRect();
        const colour = (x, y) => colourAt(plot, x * plot.width, (1 - y) * plot.height);
        const fire = (Kind, type, x, y, more) => plot.dispatchEvent(new Kind(type, {
            clientX: box.left + x * box.width, clientY: box.bottom - y * box.height, bubbles: true, ...more,
        }));
        const pointAt = (x, y) => {
            fire(PointerEvent, "pointermove", x, y);
            return document.querySelector("#tip:not([hidden])")?.textContent ?? null;
        };
        const labels = () => [...document.querySelectorAll("text")].map((text) => text.textContent);
        const points = [[1 / 6, 1 / 4], [5 / 12, 7 / 8], [5 / 12, 5 / 8]];

        const whole = { labels: labels(), colours: points.map((p) => colour(...p)), tips: points.map((p) => pointAt(...p)) };
        fire(WheelEvent, "wheel", ...points[0], { deltaY: -400 });
        const zoomed = { labels: labels(), colours: points.map((p) => colour(...p)) };
        fire(PointerEvent, "pointerdown", ...points[0]);
        fire(PointerEvent, "pointermove", ...points[2]);
        fire(PointerEvent, "pointerup", ...points[2]);
        const dragged = colour(...points[2]);
        document.querySelector("#reset").click();
        document.querySelector("input").click();
        return {
            whole, zoomed, dragged, reset: labels(), forwardOff: points.map((p) => colour(...p)),
            title: document.title, strangers: document.querySelectorAll("b, i, [src], [href]").length,
            scripts: document.scripts.length,
        };"##;
    let seen = in_chromium(&sandbox, &page, &format!("{COLOUR_AT}{probe}"));
    let has = |labels: &Value, label: &str| {
        labels
            .as_array()
            .is_some_and(|labels| labels.contains(&json!(label)))
    };

    assert_eq!(seen["title"], "<b>.fa against genome.fa", "{seen}");
    assert_eq!(
        [&seen["strangers"], &seen["scripts"]],
        [0, 3],
        "the data, the script and the probe"
    );
    assert!(
        [NAMES[0], NAMES[2], "inverted", "10 k"]
            .iter()
            .all(|label| has(&seen["whole"]["labels"], label)),
        "{seen}"
    );
    assert_eq!(
        seen["whole"]["colours"],
        json!(["forward", "reverse", null])
    );
    let tips = json!([
        "4,000 letters, forward\nx  <script>:0-4,000\ny  <script>:0-4,000",
        format!(
            "4,000 letters, reverse\nx  {}:0-4,000\ny  inverted:0-4,000",
            NAMES[1]
        ),
        null
    ]);
    assert_eq!(seen["whole"]["tips"], tips);

    let zoomed = &seen["zoomed"];
    assert!(
        has(&zoomed["labels"], "<script> (genome.fa)") && has(&zoomed["labels"], "2.5 k"),
        "{zoomed}"
    );
    assert_eq!(zoomed["colours"], json!(["forward", null, null]));
    assert_eq!(seen["dragged"], "forward");
    assert_eq!(seen["reset"], seen["whole"]["labels"]);
    assert_eq!(seen["forwardOff"], json!([null, "reverse", null]));
}

#[test]
fn the_page_of_a_layout_titles_the_whole_axis_and_gives_ranges_as_written() {
    if !has_peer("chromium") {
        return;
    }
    let genome = random_dna(4, 10_000);
    let sandbox = Sandbox::indexed(format!(">g\n{genome}\n"));
    let long = format!("{}NN", reversed(&genome[2000..]));
    sandbox.write(
        "q.fa",
        format!(">long\n{long}\n>short\n{}\n", &genome[..2000]),
    );
    sandbox
        .shell("lce-index plot q.fa --layout -l20 -o plot.html")
        .ok();
    let page = String::from_utf8(sandbox.read("plot.html")).unwrap();
    let probe = r##"
        const plot = document.querySelector("canvas"), box = plot.getBoundingClientRect();
        const middle = { clientX: box.left + box.width / 2, clientY: box.top + box.height / 2, bubbles: true };
        plot.dispatchEvent(new PointerEvent("pointermove", middle));
        return [...document.querySelectorAll("text, #tip")].map((text) => text.textContent);"##;
    let seen = in_chromium(&sandbox, &page, probe);
    for text in [
        "q.fa: 2 records, laid out, 1 turned (*)",
        "long*",
        "8,000 letters, forward\nx  g:2,000-10,000\ny  long:0-8,000, turned",
    ] {
        assert!(seen.as_array().unwrap().contains(&json!(text)), "{seen}");
    }
}

#[test]
fn the_picture_is_well_formed_and_has_each_strand_in_its_place() {
    if !has_peer("chromium") {
        return;
    }
    let sandbox = awkwardly_named();
    let probe = r##"
        const svg = new DOMParser().parseFromString(source, "image/svg+xml");
        const image = Object.assign(new Image(), { src: "data:image/svg+xml," + encodeURIComponent(source) });
        await new Promise((resolve, reject) => Object.assign(image, { onload: resolve, onerror: reject }));
        const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
        canvas.getContext("2d").drawImage(image, 0, 0);
        const { e: left, f: top } = svg.querySelector("g").transform.baseVal[0].matrix;
        const side = svg.querySelector("g g").transform.baseVal[0].matrix.f;
        const points = [[1 / 6, 1 / 4], [5 / 12, 7 / 8], [5 / 12, 5 / 8]];
        return {
            strangers: svg.querySelectorAll("parsererror, script, b, i").length,
            labels: [...svg.querySelectorAll("text")].map((text) => text.textContent),
            colours: points.map(([x, y]) => colourAt(canvas, left + x * side, top + (1 - y) * side)),
        };"##;
    // As lines, and then as shading alone.
    for most in ["10", "0"] {
        sandbox
            .run([
                "plot",
                "<b>.fa",
                "-l20",
                "-o",
                "plot.svg",
                "--max-matches",
                most,
            ])
            .ok();
        let source = json!(String::from_utf8(sandbox.read("plot.svg")).unwrap()).to_string();
        let source = source.replace('<', "\\u003c");
        let seen = in_chromium(
            &sandbox,
            "<!doctype html><meta charset=utf-8>",
            &format!("const source = {source};{COLOUR_AT}{probe}"),
        );
        assert_eq!(seen["strangers"], 0, "{seen}");
        for label in [
            NAMES[0],
            "'\u{fffd}]]>",
            "inverted",
            "10 k",
            "1 forward",
            "1 reverse",
        ] {
            assert!(
                seen["labels"].as_array().unwrap().contains(&json!(label)),
                "no {label} in {seen}"
            );
        }
        assert_eq!(seen["colours"], json!(["forward", "reverse", null]));
    }
}

#[test]
fn a_million_matches_make_a_light_plot() {
    let sandbox = Sandbox::indexed(format!(">r\n{}\n", random_dna(4, 300_000)));
    for (file, most_bytes) in [("plot.svg", 500_000), ("plot.html", 2_000_000)] {
        let report = sandbox.run(["plot", "-l", "8", "-o", file, "--json"]).ok();
        let report: Value = serde_json::from_str(&report).unwrap();
        assert!(
            report["forward"].as_u64().unwrap() + report["reverse"].as_u64().unwrap() > 1_000_000
        );
        assert!(sandbox.read(file).len() < most_bytes, "{file}");
    }
}
