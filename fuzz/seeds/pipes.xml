<?xml version="1.0"?>
<set unique="False">
  <tiles><tile name="blank"/><tile name="line" symmetry="I" weight="2"/><tile name="bend" symmetry="L"/></tiles>
  <neighbors><neighbor left="blank" right="blank"/><neighbor left="blank" right="line 1"/><neighbor left="bend" right="line"/></neighbors>
  <subsets><subset name="Empty"><tile name="blank"/></subset></subsets>
</set>
