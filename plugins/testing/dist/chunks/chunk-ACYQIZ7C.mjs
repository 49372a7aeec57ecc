var e=/^\s*(\/\/|\/?\*|#).*(@generated|do not (edit|modify)|auto-?generated|automatically generated|code generated)/im;export{e as a};
