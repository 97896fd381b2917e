package app;

import shop.*;

class Client {
    void show(Html page, Form f) {
        page.append(f.field("name"));
    }
}
