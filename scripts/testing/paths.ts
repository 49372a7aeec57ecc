// What a path alone says about a file, in any language.

const testFolders = /(^|\/)(tests?|specs?|e2e|__tests__|__mocks__|__snapshots__|(__)?fixtures?(__)?|testdata)\//i;

export const isInTestFolder = (path: string): boolean => testFolders.test(path);

/** `src/cart.ts`, `src/cart/index.ts`, `test_cart.py` and `CartTest.java` are all about "cart". */
export function subjectOf(path: string): string {
  const [folder = "", file = ""] = `/${path}`.split("/").slice(-2);
  const stem = file.replace(/([._-](tests?|spec)|(?<=[a-z\d])(Tests?|Spec|IT))?\.\w+$|^test[-_]|^Test(?=[A-Z])/g, "");
  return (/^(index|mod|__init__)$/.test(stem) ? folder : stem).toLowerCase();
}
