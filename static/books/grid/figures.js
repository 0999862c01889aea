// Reading, adding and writing amounts. A cell is a number, null for a blank, or text that is no number.

const NUMBER = /^[+-]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,3})?$/i;
const LARGEST_AMOUNT = 1e18;
const formats = new Map();

export const isAmount = (cell) => typeof cell === "number";
export const isText = (cell) => typeof cell === "string";
export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

export function typedCell(typed) {
  const text = typed.trim();
  const digits = text.replace("−", "-").replace(/^\((.*)\)$/, "-$1");
  if (!NUMBER.test(digits)) return text || null;
  const amount = Number(digits.replaceAll(",", ""));
  return Math.abs(amount) <= LARGEST_AMOUNT ? amount + 0 : text;
}

function decimalOf(amount) {
  const [mantissa, exponent = "0"] = String(amount).split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: whole + fraction, places: fraction.length - Number(exponent) };
}

export const placesOf = (amount) => (Number.isInteger(amount) ? 0 : decimalOf(amount).places);

// Adds in decimal, as on paper, so that 0.3 − 0.1 is 0.2.
export function sum(amounts) {
  const decimals = amounts.map(decimalOf);
  const places = decimals.reduce((most, decimal) => Math.max(most, decimal.places), 0);
  const scaled = decimals.map((decimal) => BigInt(decimal.digits + "0".repeat(places - decimal.places)));
  return Number(`${scaled.reduce((total, each) => total + each, 0n)}e-${places}`);
}

export function grouped(amount, places = Math.min(placesOf(amount), 20)) {
  if (!formats.has(places)) {
    formats.set(places, new Intl.NumberFormat("en-GB", { minimumFractionDigits: places, maximumFractionDigits: places }));
  }
  return formats.get(places).format(amount).replace("-", "−");
}
