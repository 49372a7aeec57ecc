import{a}from"./chunk-MH4N7MZT.mjs";import"./chunk-YJJKVNPY.mjs";export{a as sections};
