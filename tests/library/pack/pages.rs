//! Pages, and explanations of where their bytes go.

use serde::{Serialize, Serializer};
use serde_json::Value;
use treerank::pack::{self, Explanation, Flat, Packer};
use treerank::{ErrorKind, Limit, Limits, NewickTree};

use super::documents::{events, trained_on, under_each_model};
use super::syntax_trees;

#[test]
fn values_json_and_trees_come_back_from_a_page() {
    let (texts, trees) = (events(20), syntax_trees(5));
    let values: Vec<Value> = texts.iter().map(|text| serde_json::from_str(text).unwrap()).collect();
    under_each_model(|packer| {
        let page = packer.pack_page_json(&texts).unwrap();
        assert_eq!(packer.unpack_page_json(&page).unwrap(), texts);
        assert_eq!(
            packer.unpack_page::<Value>(&packer.pack_page(&values).unwrap()).unwrap(),
            values
        );
        let bytes: Vec<_> = trees.iter().map(|tree| tree.clone().map(String::into_bytes)).collect();
        assert_eq!(
            packer.unpack_page_trees(&packer.pack_page_trees(&trees).unwrap()).unwrap(),
            bytes
        );
        assert_eq!(
            packer.unpack_page::<u8>(&packer.pack_page([0u8; 0]).unwrap()).unwrap(),
            [0u8; 0]
        );

        let rows: Vec<_> = texts.iter().map(|text| packer.pack_json(text).unwrap()).collect();
        assert_eq!(pack::dictionary_id(&page).unwrap(), pack::dictionary_id(&rows[0]).unwrap());
    });
}

#[test]
fn a_page_is_smaller_than_its_rows() {
    let (texts, dictionary) = (events(130), trained_on(&events(100)));
    for packer in [dictionary.packer(), Packer::new()] {
        let rows =
            texts[100..].iter().map(|text| packer.with_bare(true).pack_json(text).unwrap().len());
        assert!(packer.pack_page_json(&texts[100..]).unwrap().len() < rows.sum());
    }
}

#[test]
fn a_reader_seeks_and_gives_one_field_of_each() {
    let texts = events(30);
    under_each_model(|packer| {
        let page = packer.pack_page_json(&texts).unwrap();
        let mut reader = packer.read(&page).unwrap();
        assert_eq!(reader.len(), 30);
        for at in [17, 3, 29, 0] {
            reader.seek(at);
            assert_eq!(reader.next_value().unwrap().unwrap().to_json().unwrap(), texts[at]);
        }
        let (mut reader, mut numbers) = (packer.read(&page).unwrap(), Vec::new());
        while let Some(value) = reader.next_value().unwrap() {
            numbers.push(value.get("/seq").unwrap().unwrap().unpack::<u64>().unwrap());
        }
        assert_eq!(numbers, Vec::from_iter(7000..7030));
    });
}

#[test]
fn a_writer_fills_its_size_and_loses_nothing() {
    let texts = events(60);
    under_each_model(|packer| {
        let (mut writer, mut rest) = (packer.page_writer().with_max_bytes(300), &texts[..]);
        while !rest.is_empty() {
            let len = rest.iter().take_while(|text| writer.push_json(text).unwrap()).count();
            let (foretold, page) = (writer.stored_len(), writer.finish());
            assert_eq!(page, packer.pack_page_json(&rest[..len]).unwrap());
            assert!(page.len() == foretold && foretold <= 300);
            assert!(len == rest.len() || packer.pack_page_json(&rest[..=len]).unwrap().len() > 300);
            rest = &rest[len..];
        }
    });
}

#[test]
fn a_page_may_fill_its_size_to_the_byte() {
    let texts = events(3);
    under_each_model(|packer| {
        let page = packer.pack_page_json(&texts).unwrap();
        for (max_bytes, last_fits) in [(page.len(), true), (page.len() - 1, false)] {
            let mut writer = packer.page_writer().with_max_bytes(max_bytes);
            let flats = texts.iter().map(|text| Flat::from_json(text, Limits::new()).unwrap());
            let fit: Vec<_> = flats.map(|flat| writer.push_flat(&flat).unwrap()).collect();
            assert_eq!(fit, [true, true, last_fits]);
            assert_eq!(writer.finish() == page, last_fits);
        }
    });
}

#[test]
fn a_size_that_is_set_too_late_loses_no_value() {
    under_each_model(|packer| {
        let mut writer = packer.page_writer();
        assert!(writer.push("ash").unwrap());
        let mut writer = writer.with_max_bytes(30);
        let mut taken = vec![String::from("ash")];
        for text in [events(1).remove(0), "elm".into()] {
            taken.extend(writer.push(&text).unwrap().then_some(text));
        }
        assert_eq!(packer.unpack_page::<String>(&writer.finish()).unwrap(), taken);
    });
}

#[test]
fn a_value_that_is_refused_leaves_the_writer_as_it_was() {
    struct Failing;
    impl Serialize for Failing {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom("no"))
        }
    }
    let large = format!("[{}]", events(30).join(","));
    under_each_model(|packer| {
        let mut writer = packer.page_writer().with_max_bytes(100);
        let error = writer.push_json(&large).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::PageTooSmall { max: 100, needed: 101.., .. }));
        assert!(writer.push("ash").unwrap() && !writer.push_json(&large).unwrap());
        assert!(writer.push(&("elm", Failing)).is_err() && writer.push_json("[1,").is_err());
        assert!(writer.push("elm").unwrap());
        assert_eq!(writer.finish(), packer.pack_page(["ash", "elm"]).unwrap());
    });
}

#[test]
fn every_cut_and_flipped_bit_is_an_error_before_any_value() {
    under_each_model(|packer| {
        let page = packer.pack_page_json(events(2)).unwrap();
        assert!((0..page.len()).all(|len| packer.read(&page[..len]).is_err()));
        for bit in 0..8 * page.len() {
            let mut flipped = page.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            assert!(packer.read(&flipped).is_err() && packer.read_page(&flipped).is_err(), "{bit}");
        }
    });
}

#[test]
fn a_row_and_a_page_are_told_apart() {
    under_each_model(|packer| {
        let (row, page) = (packer.pack(&1).unwrap(), packer.pack_page([1]).unwrap());
        assert!(matches!(packer.unpack::<u8>(&page).unwrap_err().kind(), ErrorKind::NotARow));
        assert!(matches!(packer.unpack_page::<u8>(&row).unwrap_err().kind(), ErrorKind::NotAPage));
    });
}

#[test]
fn limits_bound_a_whole_page() {
    under_each_model(|packer| {
        let strict = packer.with_limits(Limits::new().with(Limit::Nodes, 10));
        let lists = [[1, 2, 3]; 3];
        let errors = [
            strict.pack_page(lists).map(drop),
            strict.unpack_page_json(&packer.pack_page(lists).unwrap()).map(drop),
        ];
        for error in errors.map(Result::unwrap_err) {
            assert!(matches!(
                error.kind(),
                ErrorKind::LimitExceeded { limit: Limit::Nodes, max: 10, .. }
            ));
        }
        let mut writer = strict.page_writer();
        assert_eq!(lists.map(|list| writer.push(&list).unwrap()), [true, true, false]);
        assert_eq!(strict.unpack_page::<[u8; 3]>(&writer.finish()).unwrap().len(), 2);
    });
}

#[test]
fn a_count_in_a_header_takes_no_memory() {
    let mut page = vec![0x50, 0, 0xff, 0xff, 0xff, 0x1f, 0x4f];
    page.extend(crc32fast::hash(&page).to_le_bytes());
    let held =
        allocation_counter::measure(|| assert!(Packer::new().unpack_page::<Value>(&page).is_err()));
    assert!(held.bytes_max < 1 << 20, "{}", held.bytes_max);
}

#[test]
fn a_page_takes_memory_in_proportion_to_its_values() {
    let (texts, dictionary) = (events(20_000), trained_on(&events(100)));
    let [small, large] = [2000, 20_000].map(|count| {
        let held = allocation_counter::measure(|| {
            let page = dictionary.packer().pack_page_json(&texts[..count]).unwrap();
            dictionary.packer().read(&page).unwrap().decode_all().unwrap();
        });
        held.bytes_max
    });
    // A list may have twice the room that it needs.
    assert!(large < 20 * small, "{large} against {small}");
}

#[test]
fn lengths_are_no_nodes_in_a_row_or_a_page() {
    let tree: NewickTree = "[&R](a:1,b:2):0;".parse().unwrap();
    under_each_model(|packer| {
        let under = |nodes| packer.with_limits(Limits::new().with(Limit::Nodes, nodes));
        let row = under(3).pack_newick(&tree).unwrap();
        assert_eq!(under(3).unpack_newick(&row).unwrap().to_string(), tree.to_string());
        assert!(under(2).pack_newick(&tree).is_err() && under(2).unpack_newick(&row).is_err());
        let mut writer = under(6).page_writer();
        assert_eq!([(); 3].map(|()| writer.push_newick(&tree).unwrap()), [true, true, false]);
        under(6).read(&writer.finish()).unwrap().decode_all().unwrap();
    });
}

#[test]
fn an_explanation_shows_a_random_id_and_a_new_key() {
    let texts = events(400);
    let dictionary = trained_on(&texts[..300]);
    let (packer, mut explanation, mut total) = (dictionary.packer(), Explanation::new(), 0);
    for text in &texts[300..] {
        let row = packer.pack_json(&text.replace(r#""ok""#, r#""a/b":true,"ok""#)).unwrap();
        explanation.add(packer, &row).unwrap();
        assert!(explanation.add(packer, &row[..row.len() - 1]).is_err());
        total += row.len();
    }
    let shares = explanation.shares();
    let at =
        |path: Option<&str>| shares.iter().find(|share| share.path.as_deref() == path).unwrap();
    assert_eq!((explanation.bytes(), explanation.values()), (total as u64, 100));
    // 100 ids of 8 random bytes, and 100 tags of 3 with their seals.
    let id = at(Some("/id"));
    assert!(shares[..2].contains(id) && (800.0..850.0).contains(&id.spelled), "{shares:?}");
    assert!((300.0..450.0).contains(&at(None).bytes));
    assert!(at(Some("/a~1b")).is_new && !at(Some("/place/wood")).is_new);
    assert!(at(Some("")).spelled > 200.0 && at(Some("/place/tags/*")).bytes < 10.0);
}

#[test]
fn an_explanation_of_a_page_leaves_only_its_frame_unexplained() {
    under_each_model(|packer| {
        let mut explanation = Explanation::new();
        explanation.add(packer, &packer.pack_page_json(events(20)).unwrap()).unwrap();
        let frame = explanation.shares().into_iter().find(|share| share.path.is_none()).unwrap();
        assert!((7.0..11.0).contains(&frame.bytes), "{}", frame.bytes);
    });
}

#[test]
fn a_page_learns_a_new_key() {
    let texts = events(700);
    let (dictionary, rest) = (trained_on(&texts[..600]), &texts[600..]);
    let changed = rest.iter().map(|text| text.replace(r#""link""#, r#""soil":"clay","link""#));
    let usual = dictionary.packer().pack_page_json(rest).unwrap().len();
    let extra = dictionary.packer().pack_page_json(changed).unwrap().len() - usual;
    assert!(extra < 2 * rest.len(), "{extra}");
}
