import{a,b}from"./chunk-FX6EMMBZ.mjs";import"./chunk-EWMFDD6X.mjs";export{a as exec,b as printed};
