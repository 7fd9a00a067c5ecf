<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-2.xsd">
 <Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation>
   <fileName>box.pdf</fileName>
  </sourceImageInformation>
  <Processing ID="Processing_1">
   <processingStepSettings>lang=eng recipe=otsu</processingStepSettings>
   <processingSoftware>
    <softwareName>Inkwise</softwareName>
    <softwareVersion>1.0.0</softwareVersion>
   </processingSoftware>
  </Processing>
 </Description>
 <Layout>
  <Page ID="Page_1" PHYSICAL_IMG_NR="1" WIDTH="560" HEIGHT="192">
   <PrintSpace ID="PrintSpace_1" HPOS="0" VPOS="0" WIDTH="560" HEIGHT="192">
    <TextBlock ID="TextBlock_2" HPOS="48" VPOS="53" WIDTH="354" HEIGHT="28">
     <TextLine ID="TextLine_3" HPOS="48" VPOS="53" WIDTH="354" HEIGHT="28">
      <String ID="String_4" HPOS="48" VPOS="54" WIDTH="64" HEIGHT="21" CONTENT="Lock" WC="0.97" />
      <SP />
      <String ID="String_5" HPOS="121" VPOS="59" WIDTH="59" HEIGHT="16" CONTENT="near" WC="0.96" />
      <SP />
      <String ID="String_6" HPOS="187" VPOS="53" WIDTH="61" HEIGHT="22" CONTENT="their" WC="0.97" />
      <SP />
      <String ID="String_7" HPOS="256" VPOS="54" WIDTH="57" HEIGHT="27" CONTENT="long" WC="0.97" />
      <SP />
      <String ID="String_8" HPOS="323" VPOS="53" WIDTH="79" HEIGHT="28" CONTENT="parish" WC="0.97" />
     </TextLine>
    </TextBlock>
    <TextBlock ID="TextBlock_9" HPOS="48" VPOS="104" WIDTH="366" HEIGHT="28">
     <TextLine ID="TextLine_10" HPOS="48" VPOS="104" WIDTH="366" HEIGHT="28">
      <String ID="String_11" HPOS="48" VPOS="106" WIDTH="72" HEIGHT="26" CONTENT="Every" WC="0.96" />
      <SP />
      <String ID="String_12" HPOS="127" VPOS="104" WIDTH="73" HEIGHT="22" CONTENT="farms" WC="0.96" />
      <SP />
      <String ID="String_13" HPOS="209" VPOS="105" WIDTH="57" HEIGHT="27" CONTENT="long" WC="0.96" />
      <SP />
      <String ID="String_14" HPOS="276" VPOS="106" WIDTH="50" HEIGHT="20" CONTENT="into" WC="0.95" />
      <SP />
      <String ID="String_15" HPOS="335" VPOS="104" WIDTH="79" HEIGHT="28" CONTENT="heavy" WC="0.96" />
     </TextLine>
    </TextBlock>
   </PrintSpace>
  </Page>
 </Layout>
</alto>
