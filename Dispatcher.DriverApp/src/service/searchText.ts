/** Unicode does not split these into a letter and an accent. */
const STROKED_LETTERS: Record<string, string> = { ł: "l", ø: "o", đ: "d", ħ: "h", ı: "i" };

export function withoutCaseOrAccents(text: string): string {
  const letters = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return Array.from(letters, (letter) => STROKED_LETTERS[letter] ?? letter).join("");
}
