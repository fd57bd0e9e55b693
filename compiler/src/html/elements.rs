//! The table of all element types. `filter.js` shows its controls.

use std::collections::{BTreeMap, BTreeSet};

use super::Page;

impl Page<'_> {
    pub(super) fn elements(&self) -> String {
        let (types, losses) = (&self.survey.inventory.types, &self.survey.losses);
        let mut ranks_by_code = vec![BTreeMap::<&str, Vec<usize>>::new(); types.len()];
        for (by_code, element_type) in ranks_by_code.iter_mut().zip(types) {
            // An imported XSD replaces some types, and their losses get no warning.
            by_code.extend(element_type.losses.iter().map(|&(_, code)| (code, Vec::new())));
        }
        for (rank, loss) in (1..).zip(losses) {
            loss.types
                .iter()
                .for_each(|&index| ranks_by_code[index].entry(loss.cause.1).or_default().push(rank));
        }
        let mut order: Vec<usize> = (0..types.len()).collect();
        order.sort_by_key(|&index| (&types[index].names, &types[index].sources));
        let rows: String = order.into_iter().map(|index| self.row(index, &ranks_by_code[index])).collect();
        let codes: BTreeSet<&str> =
            ranks_by_code.iter().flat_map(|by_code| by_code.keys().copied()).collect();
        let options: String = codes.iter().map(|code| format!("<option>{code}</option>")).collect();
        format!(
            "<section id=\"elements\"><h2>Element types</h2>\n\
             <div id=\"filter\" hidden><label>Name or file <input type=\"search\" id=\"search\"></label> \
             <label>Show <select id=\"code\"><option value=\"\">all</option><option>exact</option>\
             <option value=\"inexact\">not exact</option>{options}</select></label> \
             <output id=\"shown\" aria-live=\"polite\"></output></div>\n\
             <table><thead><tr><th>Element</th><th>Source</th><th>Losses, by their rank</th></tr></thead>\n\
             <tbody>\n{rows}</tbody></table></section>\n"
        )
    }

    fn row(&self, index: usize, ranks_by_code: &BTreeMap<&str, Vec<usize>>) -> String {
        let sources = &self.survey.inventory.types[index].sources;
        let mut place = sources.first().map(|&source| self.place(source)).unwrap_or_default();
        if sources.len() > 1 {
            place += &format!(" and {} more", sources.len() - 1);
        }
        let entry = |(code, ranks): (&&str, &Vec<usize>)| {
            let links: String =
                ranks.iter().map(|rank| format!(" <a href=\"#loss-{rank}\">{rank}</a>")).collect();
            format!("<span>{code}{links}</span> ")
        };
        let (codes, losses) = if ranks_by_code.is_empty() {
            ("exact".into(), "<span class=\"good\">exact</span>".to_owned())
        } else {
            let codes: Vec<&str> = ["inexact"].into_iter().chain(ranks_by_code.keys().copied()).collect();
            (codes.join(" "), ranks_by_code.iter().map(entry).collect())
        };
        format!(
            "<tr data-codes=\"{codes}\"><td>{}</td><td>{place}</td><td>{losses}</td></tr>\n",
            self.names(index)
        )
    }
}
