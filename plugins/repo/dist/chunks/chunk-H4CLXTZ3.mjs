import{a as c}from"./chunk-5CZH4FQO.mjs";import{b as o}from"./chunk-K6ZHVFWG.mjs";var e={checks:o,...c};export{e as a};
