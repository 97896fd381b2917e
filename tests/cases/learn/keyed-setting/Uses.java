package app;

import javax.xml.parsers.*;

class Uses {
    private static final String NO_DOCTYPE = "http://apache.org/xml/features/disallow-doctype-decl";

    Object badOtherKey(DocumentBuilderFactory f) throws Exception {
        f.setFeature("http://xml.org/sax/features/namespaces", true);
        return f.newDocumentBuilder();
    }

    Object badSwitchedOff(DocumentBuilderFactory f) throws Exception {
        f.setFeature(NO_DOCTYPE, false);
        return f.newDocumentBuilder();
    }

    Object okByConstant(DocumentBuilderFactory f) throws Exception {
        f.setFeature(NO_DOCTYPE, true);
        return f.newDocumentBuilder();
    }
}
