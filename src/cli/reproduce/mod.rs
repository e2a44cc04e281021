use super::{Exit, Failure};
/// x
#[derive(clap::Args)]
pub(super) struct Reproduce {}
impl Reproduce {
    pub fn run(self) -> Result<Exit, Failure> {
        Ok(Exit::Done)
    }
}
