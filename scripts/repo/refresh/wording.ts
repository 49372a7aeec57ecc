import type { Mention } from "./mentions.ts";

// A guide may name what does not exist, and be right. These words, in English, say that it does so.

const gone =
  /\b(removed|deleted|dropped|renamed|moved|replac(ed|es)|retired|deprecated|former(ly)?|previously|used to|no longer|gone|obsolete|was|were|(does|do|did|may)( not|n['’]t) (yet )?(exist|have)|there(['’]s| is| are) no|(has|have) no|not yet|re-?(introduce|create|add)|bring back)\b/i;
const supposed =
  /\b(e\.g|for (example|instance)|examples?|such as|like|would|will|planned|future|todo|roadmap|optional(ly)?|if (\S+ ){0,4}(exists?|present|available|missing|needed|any|has|have)|when (present|available)|upstream|(an)?other (repo|project)\w*|(the|our) (?!same|whole|entire)\S+ repo(sitory)?|(user|consumer)s?['’]s?|in your (own )?(app|project))\b/i;
const forbidden = /\b(never|not|no|avoid|instead of|rather than|wrong|bad)\b|n['’]t\b|❌|🚫/i;
/** "Never commit without running X" asks for X. */
const demanded = /\b(without|until|unless|before|forget|skip)\b/i;
const made =
  /\b(creat\w+|add(s|ed|ing)?|new|generat\w+|writ(e|es|ten|ing)|outputs?|produc\w+|emit\w*|sav(e|es|ed)|stor(e|es|ed)|cop(y|ies|ied)|put|place|scaffold\w*|download\w*|install\w*|(git)?ignored|runtime|named?|naming|becomes?)\b|→|->/i;

/** Whether the guide itself says that this is gone. */
export const saysGone = ({ sentence, above }: Mention): boolean => gone.test(`${sentence}\n${above}`);

/** Whether it is an example, a plan or a warning, and so need not exist. */
export const saysSupposed = ({ sentence, above }: Mention): boolean =>
  supposed.test(sentence) ||
  (forbidden.test(sentence) && !demanded.test(sentence)) ||
  /\b(planned|future|todo|roadmap|avoid|never|don['’]t|do not)\b/i.test(above);

/** Whether someone or something is yet to make it. */
export const saysMade = ({ sentence, above }: Mention): boolean =>
  made.test(`${sentence}\n${above}`) || supposed.test(above);

/** Whether a tool makes it. Such a file is often taken out of git, and still belongs in the guide. */
export const saysGenerated = ({ sentence }: Mention): boolean =>
  /\b((re|auto-?)?generat\w+|(git-?)?ignored)\b/i.test(sentence);
