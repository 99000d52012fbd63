/** Drops what spellings of one country differ by: case, accents, punctuation, footnote marks and small words. */
export const simplify = (name: string): string =>
  name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}|\[\w\]/gu, "")
    .replaceAll("_", " ")
    .replace(/\bst\b\.?(?= )/g, "saint")
    .replace(/\b(the|and)\b(?!$)|, the$/g, "")
    .replace(/[\s.,'’()*&-]/g, "");
