import type { Reply, Service } from "../../core/http.ts";

/** A page as the service holds it. */
export interface Stored {
  id: string;
  /** Changes with every edit. A write names it, so that it fails if somebody came in between. */
  version: string;
  content: string;
  url: string | null;
  /** Undefined where a page's title alone says where it is, or the service does not tell. */
  parentId?: string | null;
}

/** The title of the page that a link to another report leads to, or null when that report has none. */
export type TitleOfLink = (href: string) => string | null;

/** Where a page is: its parents' titles from the top, and the id of the last one if it exists. */
export interface Parent {
  titles: string[];
  id: string | null;
}

/** An Azure DevOps wiki or a Confluence space. */
export interface Wiki {
  service: Service;
  /** For people. */
  name: string;
  /** The valid titles of the pages in a configured path. */
  parentTitles(path: string): Promise<string[]>;
  /** A valid title that starts with as much of `name` as fits. */
  title(parent: Parent, name: string, ending: string): string;
  render(parent: Parent, markdown: string, titleOf: TitleOfLink): string;
  /** What is left of a page's content whichever way the service respells it. */
  essence(content: string): string;
  /** The version that a write will give, where the service counts them. */
  nextVersion(stored: Stored | null): string | null;
  read(parent: Parent, title: string): Promise<Stored | null>;
  /** The content of an unpublished draft, which an update would overwrite. */
  readDraft?(stored: Stored): Promise<string | null>;
  write(parent: Parent, title: string, content: string, over: Stored | null): Promise<Reply>;
  /** The page that a write made, from its reply. */
  written(reply: Reply): Pick<Stored, "id" | "url"> | null;
}

/** A link that names a file beside the report, and no place on the web. */
export const isLocalLink = (href: string): boolean => !/^([a-z][a-z\d+.-]*:|\/|#|$)/i.test(href);
