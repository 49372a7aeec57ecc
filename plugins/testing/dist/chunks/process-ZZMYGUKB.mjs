import{a,b}from"./chunk-EH64DOP5.mjs";import"./chunk-SF2ZM6SD.mjs";import"./chunk-YJJKVNPY.mjs";export{a as exec,b as printed};
