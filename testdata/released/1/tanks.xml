<?xml version="1.0" encoding="UTF-8"?>
<!-- Two tanks. The upper drains into the lower, and a pump may send the water back. -->
<sspaceex xmlns="http://www-verimag.imag.fr/xml-namespaces/sspaceex" version="0.2" math="SpaceEx">
  <component id="circuit">
    <param name="upper" type="real" local="false" d1="1" d2="1" dynamics="any"/>
    <param name="lower" type="real" local="false" d1="1" d2="1" dynamics="any"/>
    <param name="leak" type="real" local="false" d1="1" d2="1" dynamics="const"/>
    <location id="1" name="draining">
      <flow>upper' == -leak*upper &amp; lower' == leak*upper</flow>
    </location>
    <location id="2" name="pumping">
      <flow>upper' == 3 - leak*upper &amp; lower' == leak*upper - 3</flow>
    </location>
    <transition source="1" target="2"/>
    <transition source="2" target="1"/>
  </component>
  <component id="plant">
    <param name="upper" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <param name="lower" type="real" local="false" d1="1" d2="1" dynamics="any" controlled="true"/>
    <bind component="circuit" as="tanks">
      <map key="upper">upper</map>
      <map key="lower">lower</map>
      <map key="leak">0.25</map>
    </bind>
  </component>
</sspaceex>
