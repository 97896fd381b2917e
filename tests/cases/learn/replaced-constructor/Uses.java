package app;

import java.math.*;
import shop.*;

class Uses {
    BigDecimal badDouble() {
        return new BigDecimal(0.5);
    }

    BigDecimal okText() {
        return new BigDecimal("0.5");
    }

    BigDecimal okInt() {
        return new BigDecimal(5);
    }

    BigDecimal okValueOf() {
        return BigDecimal.valueOf(0.5);
    }
}
