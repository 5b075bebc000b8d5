#![no_main]

libfuzzer_sys::fuzz_target!(|name: &str| {
    if let Ok(ring) = name.parse::<polyadj::AnyRing>() {
        assert_eq!(ring.to_string().parse::<polyadj::AnyRing>().expect(name), ring);
    }
});
