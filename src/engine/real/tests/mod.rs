mod bounds;
mod enclosures;
mod oracle;
mod results;

use num_bigint::BigInt;

use crate::engine::flash::{Flash, Ratio, System};
use crate::engine::testing;
use oracle::Oracle;

fn system(spec: &str) -> System {
    spec.parse().unwrap()
}

fn exact(text: &str) -> Flash {
    text.parse::<Ratio>().unwrap().into()
}

impl Oracle {
    fn of(&self, x: &Ratio) -> BigInt {
        self.div(&testing::oracle(x.num()), &testing::oracle(x.den()))
    }

    fn ratio(&self, x: &BigInt) -> Ratio {
        Ratio::dyadic(testing::from_oracle(x), -(self.bits as i64))
    }
}
