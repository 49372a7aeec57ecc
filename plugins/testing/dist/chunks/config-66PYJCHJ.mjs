import{a}from"./chunk-YULYO3LD.mjs";import"./chunk-YJJKVNPY.mjs";export{a as sections};
