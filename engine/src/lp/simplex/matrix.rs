//! A sparse matrix in compressed form, by rows or by columns.

/// The rows of a matrix, or its columns. Each is called a line.
#[derive(Clone, Debug, Default)]
pub(super) struct Compressed {
    /// Where each line ends.
    ends: Vec<u32>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Compressed {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.indices.clear();
        self.values.clear();
    }

    /// Appends an entry to the line that is not closed yet.
    #[inline]
    pub fn push(&mut self, index: u32, value: f64) {
        self.indices.push(index);
        self.values.push(value);
    }

    pub fn close_line(&mut self) {
        self.ends.push(self.indices.len() as u32);
    }

    pub fn entry_count(&self) -> usize {
        self.indices.len()
    }

    /// The (index, value) entries of a line.
    #[inline]
    pub fn line(&self, line: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        let start = if line == 0 { 0 } else { self.ends[line - 1] };
        let span = start as usize..self.ends[line] as usize;
        let indices = self.indices[span.clone()].iter().map(|&index| index as usize);
        indices.zip(self.values[span].iter().copied())
    }

    /// Becomes the transpose of `other`, whose indices are below `line_count`.
    pub fn transpose(&mut self, other: &Self, line_count: usize) {
        self.ends.clear();
        self.ends.resize(line_count, 0);
        other.indices.iter().for_each(|&index| self.ends[index as usize] += 1);
        let mut sum = 0;
        for end in &mut self.ends {
            sum += std::mem::replace(end, sum);
        }
        self.indices.resize(other.entry_count(), 0);
        self.values.resize(other.entry_count(), 0.0);
        for line in 0..other.ends.len() {
            for (index, value) in other.line(line) {
                let at = self.ends[index] as usize;
                (self.indices[at], self.values[at]) = (line as u32, value);
                self.ends[index] += 1;
            }
        }
    }
}
