//! The prelude means the same to every flavour, so one elaboration of it can serve them all.

use mplc_reference::Reference;
use mplc_spec::engine::{Elaboration, Verdict};
use mplc_spec::{Engine, Flavour};
use mplc_syntax::system_f::same_type;
use mplc_syntax::{Limits, prelude};

#[test]
fn it_has_its_signatures_and_checks_in_system_f_in_every_flavour() {
    let limits = Limits::default();
    for flavour in Flavour::ALL {
        let Elaboration { typing, core } =
            Reference.elaborate(prelude::program(), flavour, &limits).unwrap();
        assert_eq!(typing.verdicts.len(), prelude::signatures().len());
        for (x, verdict) in &typing.verdicts {
            let Verdict::Accepted(ty) = verdict else { panic!("{flavour}: {x:?}: {verdict:?}") };
            assert_eq!(same_type(ty, &prelude::signatures()[x.id as usize], &limits), Ok(true));
        }
        Reference.check_core(&core.unwrap(), &limits).unwrap().unwrap();
    }
}
