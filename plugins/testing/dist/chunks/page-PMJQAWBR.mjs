import{a as X}from"./chunk-2CCI4EXC.mjs";import{a as $,e as m,f as B,g as F,h as v,i as T,j as E,k as H,n as U,o as L,p as _,q as D,r as K,s as z,t as Q,u as V}from"./chunk-3KLJTPNI.mjs";import{a as Y}from"./chunk-4IXL332V.mjs";import{a as w}from"./chunk-IETRI6XD.mjs";import{a as W}from"./chunk-BQ3O5SH3.mjs";import{c as O,d as N,e as A}from"./chunk-CNFE37R4.mjs";import{h as G}from"./chunk-276XC36A.mjs";import{a as J}from"./chunk-SF2ZM6SD.mjs";import{a as s}from"./chunk-YJJKVNPY.mjs";import{chmodSync as $e,closeSync as ve,lstatSync as we,mkdirSync as xe,openSync as Ce,readSync as Fe,realpathSync as Re,renameSync as ke,rmSync as Se,statSync as ce}from"node:fs";import{dirname as Pe}from"node:path";import{createHash as be}from"node:crypto";import{basename as ye}from"node:path";var Z={file:5e5,page:1e7},j="source beyond the page's limit";function R(e){return e?.total?{covered:e.covered,total:e.total,text:F(e),share:v(e)}:null}s(R,"cell");function ge(e,t){return e.risk.target===null?"excluded":t?.belowTarget?"change below target":e.belowTarget?"below target":e.matched?e.lines?.total?"meets target":"no line data":"unmatched"}s(ge,"status");function he(e,t){try{return G(A(e,t))?.text??null}catch{return null}}s(he,"sourceText");function fe({diff:e,unreported:t}){let r={lines:null,branches:null,status:"in no report",source:null},i=(e?.files??[]).filter(({reported:n})=>!n),a=new Set(i.map(({path:n})=>n));return{changed:i.map(n=>({...r,path:$(n.path),changed:R(n),risk:L(n.risk),target:n.risk.target,note:`changed lines ${z(n.uncoveredLines).replace(/^(.{40}.*?), .*/,"$1, \u2026")||"none"}`})),others:t.filter(n=>!a.has(n)).map(n=>({...r,path:$(n),changed:null,risk:"",target:null,note:null}))}}s(fe,"unreportedRows");function ee(e,t,r){let i=new Map(r.filter(({matched:o})=>o).map(o=>[o.path,o])),a=new Map(t.diff?.files.map(o=>[o.path,o])),n=new Set(t.stale),c=Z.page,p=s(({path:o,matched:u})=>{let y=i.get(o);if(!u||!y)return"not matched to a file of the repository";if(c<=0)return j;let b=he(e,o);if(b===null)return"source is missing, is not text, or lies outside the repository";if(b.length>Z.file)return"source too large to show";c-=b.length;let{covered:x,uncovered:pe,branches:de}=y.detail();return{text:$(b),covered:x,uncovered:pe,partial:de.filter(C=>C.covered<C.total),changed:a.get(o)?.changedLines??[],accepted:t.accepted.flatMap(({path:C,line:P,lastLine:me,reason:ue})=>C===o&&P!==null?[{line:P,lastLine:me??P,reason:$(ue)}]:[]),stale:n.has(o)}},"sourceOf"),d=s(o=>{let u=p(o);return{path:$(o.path),lines:R(o.lines),branches:R(o.branches),changed:R(a.get(o.path)),risk:L(o.risk),target:o.risk.target,status:ge(o,a.get(o.path)),...typeof u=="string"?{source:null,note:u}:{source:u,note:null}}},"toRow"),l=Q(t.files,({lines:o})=>o),g=fe(t),h=s(({path:o})=>a.has(o),"isChanged");return[...g.changed,...l.filter(h).map(d),...l.filter(o=>!h(o)).map(d),...g.others]}s(ee,"pageFiles");var f={left:48,right:630,top:12,bottom:162};function te(e){let t=e.flatMap(({lines:l,branches:g})=>[v(l),v(g)]).filter(l=>l!==null),r=Math.min(100,Math.floor(Math.max(...t)/10)*10+10),i=Math.min(r-10,Math.floor(Math.min(...t)/10)*10),a=s(l=>Math.round(f.left+10+l*(f.right-f.left-20)/(e.length-1)),"x"),n=s(l=>Math.round(f.bottom-(l-i)*(f.bottom-f.top)/(r-i)),"y"),c=s((l,g,h)=>l==="lines"?`<circle cx="${g}" cy="${h}" r="4"/>`:`<rect x="${g-3.5}" y="${h-3.5}" width="7" height="7"/>`,"marker"),p=[i,(i+r)/2,r].map(l=>`<path class="grid" d="M${f.left} ${n(l)}H${f.right}"/><text x="${f.left-8}" y="${n(l)+4}" text-anchor="end">${l}%</text>`),d=["lines","branches"].map((l,g)=>{let h=e.flatMap((y,b)=>{let x=v(y[l]);return x===null?[]:[[a(b),n(x)]]});if(h.length===0)return"";let o=h.slice(h.length>40?-1:0).map(([y,b])=>c(l,y,b)),u=f.top+10+g*22;return`<g class="${l}"><polyline points="${h.join(" ")}"/>${o.join("")}<polyline points="650,${u} 686,${u}"/>${c(l,668,u)}<text x="694" y="${u+4}">${l}</text></g>`});return`<svg viewBox="0 0 760 190" role="img" aria-label="Coverage by report. The table below has the figures.">
${p.join("")}${d.join("")}
<text x="${f.left}" y="184">${e[0]?.label}</text>
<text x="${f.right}" y="184" text-anchor="end">${e.at(-1)?.label}</text></svg>`}s(te,"trendChart");var S=20,ne=s(e=>e>S?`<p class="quiet">${e-S} more left out; <code>--json</code> lists all.</p>`:"","leftOut");function k(e,t){if(t.length===0)return"";let r=t.slice(0,S).map(i=>`<li>${m(i)}</li>`);return`<section class="notice"><h2>${e}</h2><ul>${r.join("")}</ul>${ne(t.length)}</section>`}s(k,"notice");function re(e,t){let r=e.map(a=>`<th scope="col">${a}</th>`).join(""),i=t.map(a=>`<tr>${a.map(n=>`<td>${n}</td>`).join("")}</tr>`).join(`
`);return`<div class="wide"><table><thead><tr>${r}</tr></thead><tbody>${i}</tbody></table></div>`}s(re,"table");function M(e,t,r,i=""){return r.length===0?"":`<section><h2>${e}</h2>${re(t,r.slice(0,S))}${ne(r.length)}${i}</section>`}s(M,"tableSection");function q(e,t,r){let i=t?.total?`${t.covered} of ${t.total}`:r;return`<div><dt>${m(e)}</dt><dd><b>${m(F(t))}</b> ${i}</dd></div>`}s(q,"card");function oe(e){let{scope:t,diff:r,reports:i}=e;return[k("Failing tests",E(e)),k("Read the figures with care",[...H(e,10),...e.warnings]),'<dl class="figures">',r?q(`Lines changed since ${r.base}`,r,"no coverable line changed"):"",q("Lines",t.lines,i.length>0?"no line data":"nothing was measured"),q("Branches",t.branches,"none reported"),"</dl>",k("Why <code>--check</code> fails",e.failures),k("Install to measure",e.missingTools.map(({install:a})=>a))].join("")}s(oe,"summary");function se(e,t){let r=[];for(let{time:a,commit:n,lines:c,branches:p,path:d}of X(e,t))t.written.includes(d)||r.unshift({label:`${a.slice(0,10)} ${a.slice(11,16)}`,commit:n,lines:c,branches:p});if(r.length===0)return'<section><h2>Trend</h2><p class="quiet">No earlier report of this scope. <code>--save</code> keeps one.</p></section>';V(t)&&r.push({...t.scope,label:"This run",commit:t.commit});let i=r.toReversed().map(({label:a,commit:n,lines:c,branches:p})=>[a,n?.slice(0,7)??"none",T(c),T(p)].map(m));return`<section id="trend"><h2>Trend</h2>${t.trend?`<p>${m(U(t.trend))}</p>`:""}
${r.length>1?te(r):""}
<details><summary>Figures of ${w(i.length,"report")}</summary>
${re(["Time (UTC)","Commit","Lines","Branches"],i)}</details></section>`}s(se,"trend");function ie(e,t){let r=new Set(t.filter(({source:n})=>n).map(({path:n})=>n)),i=s((n,c,p)=>{let d=`<code>${m(`${n}:${K(c,p)}`)}</code>`,l=new URLSearchParams({file:n,line:`${c}`});return r.has(n)?`<a href="#${m(`${l}`)}">${d}</a>`:d},"place"),a=_(e);return[M("Gaps, most urgent first",["Where","Function","Gap","Class"],e.gaps.map(n=>[i(n.path,n.line,n.lastLine),m(n.function??""),[D(n),...n.bugs.map(c=>`<b>Known bug:</b> ${m(c)}`)].join("<br>"),a(n)]),e.gapFilesLeftOut>0?`<p class="quiet">The gaps of ${w(e.gapFilesLeftOut,"more file")} rank last and are not listed.</p>`:""),M("Estimate, not a measurement: source files with no test file",["File","Lines of code","Class (may be inferred)","Commits in a year"],(e.estimate??[]).map(({path:n,codeLines:c,risk:p,churn:d})=>[n,`${c}`,p,`${d}`].map(m))),M("Accepted gaps",["Where","Function","Reason"],e.accepted.map(({path:n,line:c,lastLine:p,reason:d,function:l})=>[c===null?`<code>${m(n)}</code> <b>lapsed</b>, its code changed`:i(n,c,p??c),m(l??""),m(d)]))].join(`
`)}s(ie,"findings");var I='<meta name="generator" content="Groundwork coverage">',ae=s(e=>`'sha256-${be("sha256").update(e).digest("base64")}'`,"allowed");function le(e,t,r,i){let a=s(u=>Y(e,`templates/${u}`).replaceAll(`\r
`,`
`),"asset"),[n,c]=[a("coverage-page.css"),a("coverage-page.js")],p=ee(t,r,i),d=p.filter(({note:u})=>u===j).length,l=e.now().toISOString(),g=m(`Coverage of ${r.scope.path??ye(t)}`),h=r.commit?`, on the work tree at <code>${m(r.commit.slice(0,7))}</code>`:"",o=`<p class="quiet">To keep the page small, it leaves out the source of ${w(d,"file")}
that rank last. Ask for a folder's coverage to see them.</p>`;return`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${I}
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src ${ae(n)}; script-src ${ae(c)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${g}</title>
<style>${n}</style>
</head>
<body>
<main>
<div id="overview">
<h1>${g}</h1>
<p class="quiet">${l.slice(0,10)} at ${l.slice(11,16)} UTC${h}</p>
${oe(r)}
${se(t,r)}
<section${p.length===0?" hidden":""}>
<h2>Files</h2>
<noscript><p>The file table and the source need JavaScript.</p></noscript>
${d>0?o:""}
<p><label>Filter by path <input id="filter" type="search"></label> <span id="shown" class="quiet" role="status"></span></p>
<div class="wide"><table id="files"><thead><tr></tr></thead><tbody></tbody></table></div>
<p><button id="more" type="button" hidden>Show more files</button></p>
</section>
${ie(r,p)}
</div>
<div id="file" hidden>
<nav aria-label="This file">
<h1 tabindex="-1"></h1>
<a id="back" href="#files">All files</a>
<button id="previous" type="button">Previous gap</button>
<button id="next" type="button">Next gap</button>
<span id="position" class="quiet" role="status"></span>
</nav>
<p id="about"></p>
<p id="stale" class="notice">This file changed after the report was written, so the marks may be on the wrong lines.</p>
<p class="key"><span class="covered">\u2713 covered</span> <span class="uncovered">\u2717 uncovered</span>
<span class="partial">\xBD partly covered</span> <span class="accepted">~ accepted</span>
${r.diff?"<span>+ changed</span>":""}</p>
<table id="source" class="source" aria-label="Source"><tbody></tbody></table>
</div>
</main>
<script id="data" type="application/json">${B({files:p,hasDiff:r.diff!==null})}</script>
<script type="module">${c}</script>
</body>
</html>
`}s(le,"renderPage");function Te(e){if(!ce(e,{throwIfNoEntry:!1})?.isFile())return!1;let t=Buffer.alloc(200),r=Ce(e,"r");try{Fe(r,t)}finally{ve(r)}return t.toString().startsWith("<!doctype html>")&&t.includes(I)}s(Te,"isOurPage");function Le(e){if(!we(e,{throwIfNoEntry:!1}))return e;if(Te(e))return Re(e);throw new J(`${e} exists and is not a coverage page that Groundwork wrote, so it was left alone.`,"Give --html the name of a new file, or move that one away.")}s(Le,"pageTarget");async function mt(e,{root:t},r,i,a){let n=le(e,t,r,i),c=Le(a),p=`${c}.${process.pid}.tmp`,d=ce(c,{throwIfNoEntry:!1})?.mode;xe(Pe(c),{recursive:!0});try{W(p,n,"wx",d),d!==void 0&&$e(p,d),ke(p,c)}finally{Se(p,{force:!0})}return O(t,a)?N(t,a):a}s(mt,"writePage");export{Le as pageTarget,mt as writePage};
