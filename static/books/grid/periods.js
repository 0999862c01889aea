// Dates are month counts, as in valuation.periods: the number of months since the start of year 0.

export const MONTHS_IN = { year: 12, half: 6, quarter: 3, month: 1 };
export const MOST_PERIODS = 600;
export const MONTH_NAMES = "January February March April May June July August September October November December".split(" ");

export const yearOf = (count) => Math.floor(count / 12);

export function monthEnd(count) {
  const day = new Date(Date.UTC(yearOf(count), count % 12, 0));
  return `${day.getUTCDate()} ${MONTH_NAMES[day.getUTCMonth()]} ${day.getUTCFullYear()}`;
}

export function originLabel(start, grain) {
  const [year, month, months] = [yearOf(start), start % 12, MONTHS_IN[grain]];
  if (grain === "year") return month ? `${year}/${String(year + 1).slice(-2)}` : String(year);
  if (grain === "month" || month % months) return `${year}-${String(month + 1).padStart(2, "0")}`;
  return `${year} ${grain === "half" ? "H" : "Q"}${month / months + 1}`;
}

// Years and numbered origins go on as the user wrote them: "AY 2019/20" is followed by "AY 2020/21".
export function nextLabel(label, start, { grain, dated }) {
  if (dated && (grain !== "year" || !/^\D*\d+(?:[/–-]\d+)?$/.test(label))) return originLabel(start, grain);
  if (!/\d/.test(label)) return `${label} + 1`;
  const next = (digits) => String(Number(digits) + 1).padStart(digits.length, "0");
  return label.replace(/\d+/g, (digits) => (dated && digits === "99" ? "00" : next(digits)));
}

export function stepOf({ ages, grain }) {
  const gaps = ages.slice(1).map((age, before) => age - ages[before]);
  const times = (gap) => gaps.filter((each) => each === gap).length;
  return [...new Set(gaps)].sort((a, b) => times(b) - times(a) || a - b)[0] ?? MONTHS_IN[grain];
}
