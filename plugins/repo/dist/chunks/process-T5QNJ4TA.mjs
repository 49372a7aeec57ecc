import{a,b}from"./chunk-QTAZTRLX.mjs";import"./chunk-WJWVFYRI.mjs";export{a as exec,b as printed};
